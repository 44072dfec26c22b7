package graft

import (
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"xlsched/internal/xlsx/opc"
)

// Insert puts all sheets of the donor, a workbook written by excelize, before
// the tab at the given position. Their styles, drawings and names come along.
// A sheet that the donor has left empty may have its rows given by its name.
func (w *Workbook) Insert(donor []byte, rows map[string]*Rows, at int) error {
	from, err := opc.OpenWorkbook(donor)
	if err != nil {
		return err
	}
	sheets, err := from.Sheets()
	if err != nil {
		return err
	}
	styles, err := mergeStyles(w.book, from)
	if err != nil {
		return err
	}
	texts, err := sharedItems(from)
	if err != nil {
		return err
	}
	at = max(0, min(at, len(w.sheets)))
	for i, sheet := range sheets {
		if err := w.insertSheet(from, sheet, at+i, translation{styleMap: styles, texts: texts, rows: rows[sheet.Name]}); err != nil {
			return fmt.Errorf("adding the sheet %q: %w", sheet.Name, err)
		}
	}
	w.shiftTabs(at, len(sheets))
	return w.copyNames(from, at)
}

func (w *Workbook) insertSheet(from *opc.Workbook, sheet opc.Sheet, at int, t translation) error {
	if w.Has(sheet.Name) {
		return errors.New("its name is taken")
	}
	part := w.book.FreeName(path.Join(path.Dir(w.book.Main), "worksheets/sheet1.xml"))
	w.inserted[part] = true
	w.book.PutStream(part, func(out io.Writer) error {
		in, err := from.Reader(sheet.Part)
		if err != nil {
			return err
		}
		defer in.Close()
		t.selected = w.active == part
		return t.copySheet(out, in)
	})
	if err := w.copyLinks(from, sheet.Part, part); err != nil {
		return err
	}
	id, err := w.book.Relate(w.book.Main, opc.Relation{Type: opc.RelationSpace + "/worksheet", Target: part})
	if err != nil {
		return err
	}
	added := opc.Sheet{Name: sheet.Name, Part: part, Relation: id, Hidden: sheet.Hidden, Element: w.addTab(sheet, id, at)}
	w.sheets = slices.Insert(w.sheets, at, added)
	return nil
}

func (w *Workbook) addTab(sheet opc.Sheet, relation string, at int) *etree.Element {
	highest := 0
	for _, other := range w.sheets {
		highest = max(highest, opc.Int(other.Element, "sheetId", 0))
	}
	list := w.book.Root.SelectElement("sheets")
	tab := opc.Add(list, "sheet", "name", sheet.Name)
	opc.SetInt(tab, "sheetId", highest+1)
	if sheet.Hidden {
		tab.CreateAttr("state", sheet.Element.SelectAttrValue("state", ""))
	}
	if w.book.Root.SelectAttrValue("xmlns:r", "") != opc.RelationSpace {
		tab.CreateAttr("xmlns:r", opc.RelationSpace)
	}
	tab.CreateAttr("r:id", relation)
	if at < len(w.sheets) {
		list.RemoveChild(tab)
		list.InsertChildAt(w.sheets[at].Element.Index(), tab)
	}
	return tab
}

// copyLinks gives a copied part its type, and copies of the parts that it links to.
func (w *Workbook) copyLinks(from *opc.Workbook, source, copied string) error {
	contentType, err := from.ContentType(source)
	if err != nil {
		return err
	}
	if err := w.book.SetContentType(copied, contentType); err != nil {
		return err
	}
	relations, err := from.Relations(source)
	if err != nil {
		return err
	}
	for _, r := range relations {
		if r.Kind() == "table" || r.Kind() == "pivotTable" {
			return errors.New("a table cannot move to another workbook, as its name and number may be taken")
		}
		if !r.External {
			r.Target, err = w.copyPart(from, r.Target)
			if err != nil {
				return err
			}
		}
		if _, err := w.book.Relate(copied, r); err != nil {
			return err
		}
	}
	return nil
}

func (w *Workbook) copyPart(from *opc.Workbook, source string) (string, error) {
	content, err := from.Read(source)
	if err != nil {
		return "", err
	}
	copied := w.book.FreeName(source)
	w.book.Put(copied, content)
	return copied, w.copyLinks(from, source, copied)
}

// copyNames brings the defined names of the donor, whose first sheet is now at the given position.
func (w *Workbook) copyNames(from *opc.Workbook, first int) error {
	for _, defined := range from.Root.FindElements("definedNames/definedName") {
		list := opc.Ensure(w.book.Root, "definedNames", workbookOrder)
		name, local := defined.SelectAttrValue("name", ""), opc.Int(defined, "localSheetId", -1)
		if local < 0 && slices.ContainsFunc(list.ChildElements(), func(other *etree.Element) bool {
			return strings.EqualFold(other.SelectAttrValue("name", ""), name) && other.SelectAttr("localSheetId") == nil
		}) {
			return fmt.Errorf("the workbook already has a name %q", name)
		}
		if copied := adopt(list, defined); local >= 0 {
			opc.SetInt(copied, "localSheetId", first+local)
		}
	}
	return nil
}

// adopt appends a copy of a donor's element, with the prefix of its new parent.
func adopt(parent, element *etree.Element) *etree.Element {
	copied := element.Copy()
	copied.Space = parent.Space
	for _, inner := range copied.FindElements(".//*") {
		inner.Space = parent.Space
	}
	parent.AddChild(copied)
	return copied
}
