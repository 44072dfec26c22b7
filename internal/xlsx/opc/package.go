// Package opc opens a workbook as the zip of parts that it is, so that a few
// parts can be changed while the rest are copied byte for byte.
package opc

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"
)

// Package is a workbook's parts. Their names have no leading slash and match
// whatever their case.
type Package struct {
	order []string
	parts map[string]*part
}

// part comes from the zip that was opened, unless write is set.
type part struct {
	name  string
	file  *zip.File
	write func(io.Writer) error
}

func key(name string) string { return strings.ToLower(name) }

// Open reads the zip's directory. Parts are unpacked only when asked for.
func Open(data []byte) (*Package, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("opening the workbook: %w", err)
	}
	p := &Package{parts: map[string]*part{}}
	for _, file := range archive.File {
		name := strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "/")
		if name != "" && !strings.HasSuffix(name, "/") {
			p.set(&part{name: name, file: file})
		}
	}
	return p, nil
}

func (p *Package) set(entry *part) {
	if old, ok := p.parts[key(entry.name)]; ok {
		entry.name = old.name
	} else {
		p.order = append(p.order, key(entry.name))
	}
	p.parts[key(entry.name)] = entry
}

// Names lists the parts in the order of the zip.
func (p *Package) Names() []string {
	names := make([]string, len(p.order))
	for i, k := range p.order {
		names[i] = p.parts[k].name
	}
	return names
}

// Has reports whether the part exists.
func (p *Package) Has(name string) bool { return p.parts[key(name)] != nil }

// FreeName is a name like the given one, with the lowest number that no part has.
func (p *Package) FreeName(like string) string {
	extension := path.Ext(like)
	stem := strings.TrimRight(strings.TrimSuffix(like, extension), "0123456789")
	for n := 1; ; n++ {
		if name := stem + strconv.Itoa(n) + extension; !p.Has(name) && !p.Has(RelationsPart(name)) {
			return name
		}
	}
}

// Reader streams a part. Its checksum is tested when the end is reached.
func (p *Package) Reader(name string) (io.ReadCloser, error) {
	entry := p.parts[key(name)]
	if entry == nil {
		return nil, fmt.Errorf("the workbook lacks its part %s", name)
	}
	if entry.write == nil {
		return entry.file.Open()
	}
	var content bytes.Buffer
	err := entry.write(&content)
	return io.NopCloser(&content), err
}

// Read returns all of a part.
func (p *Package) Read(name string) ([]byte, error) {
	reader, err := p.Reader(name)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	content, err := io.ReadAll(reader)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, err)
	}
	return content, nil
}

// Put adds or replaces a part.
func (p *Package) Put(name string, content []byte) {
	p.PutStream(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// PutStream adds or replaces a part that is too large to hold: write is called
// when its content is needed.
func (p *Package) PutStream(name string, write func(io.Writer) error) {
	p.set(&part{name: name, write: write})
}

// Delete removes a part, if it exists.
func (p *Package) Delete(name string) {
	delete(p.parts, key(name))
	p.order = slices.DeleteFunc(p.order, func(k string) bool { return k == key(name) })
}

// Checksum is that of a part as the zip holds it; a part that was put has none.
func (p *Package) Checksum(name string) (uint32, bool) {
	entry := p.parts[key(name)]
	if entry == nil || entry.write != nil {
		return 0, false
	}
	return entry.file.CRC32, true
}

// Compressor packs the parts of one zip, one after another.
func Compressor() zip.Compressor {
	const level = 3 // on sheets, higher ones take longer and save next to nothing
	var writer *flate.Writer
	return func(w io.Writer) (_ io.WriteCloser, err error) {
		if writer == nil {
			writer, err = flate.NewWriter(w, level)
			return writer, err
		}
		writer.Reset(w)
		return writer, nil
	}
}

// Bytes packs the parts. The same parts give the same bytes.
func (p *Package) Bytes() ([]byte, error) {
	var packed pieces
	archive := zip.NewWriter(&packed)
	archive.RegisterCompressor(zip.Deflate, Compressor())
	for _, k := range p.order {
		if err := p.parts[k].pack(archive); err != nil {
			return nil, fmt.Errorf("packing %s: %w", p.parts[k].name, err)
		}
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	return slices.Concat(packed...), nil
}

// pieces collects what is written. A buffer that doubles would hold three times a large workbook.
type pieces [][]byte

func (p *pieces) Write(data []byte) (int, error) {
	*p = append(*p, bytes.Clone(data))
	return len(data), nil
}

func (e *part) pack(archive *zip.Writer) error {
	if e.write != nil {
		header := &zip.FileHeader{Name: e.name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
		w, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		return e.write(w)
	}
	packed, err := e.file.OpenRaw()
	if err != nil {
		return err
	}
	// Extra fields describe the old zip, and a stale zip64 field makes Excel refuse the new one.
	header := e.file.FileHeader
	header.Name, header.Extra = e.name, nil
	header.CreatorVersion, header.ReaderVersion, header.ExternalAttrs = 20, 20, 0
	w, err := archive.CreateRaw(&header)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, packed)
	return err
}
