package opc

import (
	"net/url"
	"path"
	"strings"

	"github.com/beevik/etree"
)

// ContentTypesPart says what each part is.
const ContentTypesPart = "[Content_Types].xml"

// ContentType is a part's type, by its name or else by its extension.
func (p *Package) ContentType(name string) (string, error) {
	root, err := p.XML(ContentTypesPart)
	if err != nil {
		return "", err
	}
	if override := findOverride(root, name); override != nil {
		return override.SelectAttrValue("ContentType", ""), nil
	}
	for _, element := range root.SelectElements("Default") {
		if strings.EqualFold("."+element.SelectAttrValue("Extension", ""), path.Ext(name)) {
			return element.SelectAttrValue("ContentType", ""), nil
		}
	}
	return "", nil
}

// SetContentType names a part's type; "" forgets it.
func (p *Package) SetContentType(name, contentType string) error {
	root, err := p.XML(ContentTypesPart)
	if err != nil {
		return err
	}
	if override := findOverride(root, name); override != nil {
		root.RemoveChild(override)
	}
	if contentType != "" {
		Add(root, "Override", "PartName", "/"+name, "ContentType", contentType)
	}
	p.PutXML(ContentTypesPart, root)
	return nil
}

// TypeRelations makes sure that relation parts have a type. LibreOffice and
// some exporters name each of theirs singly.
func (p *Package) TypeRelations() error {
	if contentType, err := p.ContentType("any.rels"); err != nil || contentType != "" {
		return err
	}
	root, err := p.XML(ContentTypesPart)
	if err != nil {
		return err
	}
	root.InsertChildAt(0, Add(root, "Default", "Extension", "rels",
		"ContentType", "application/vnd.openxmlformats-package.relationships+xml"))
	p.PutXML(ContentTypesPart, root)
	return nil
}

func findOverride(types *etree.Element, name string) *etree.Element {
	for _, element := range types.SelectElements("Override") {
		listed := strings.TrimPrefix(element.SelectAttrValue("PartName", ""), "/")
		if plain, _ := url.PathUnescape(listed); key(listed) == key(name) || key(plain) == key(name) {
			return element
		}
	}
	return nil
}
