package template

import "xlsched/internal/xlsx/opc"

// withFoldButtons finishes the groups of folded columns, given by sheet with the
// last column of each. Excel goes by two attributes that excelize cannot set:
// the sheet's deepest outline level, and "collapsed" on the column after a group.
func withFoldButtons(data []byte, lastFolded map[string]int) ([]byte, error) {
	workbook, err := opc.OpenWorkbook(data)
	if err != nil {
		return nil, err
	}
	sheets, err := workbook.Sheets()
	if err != nil {
		return nil, err
	}
	for _, sheet := range sheets {
		last, ok := lastFolded[sheet.Name]
		if !ok {
			continue
		}
		root, err := workbook.XML(sheet.Part)
		if err != nil {
			return nil, err
		}
		opc.SetInt(root.SelectElement("sheetFormatPr"), "outlineLevelCol", 1)
		next := opc.Add(root.SelectElement("cols"), "col", "width", "9", "collapsed", "1")
		opc.SetInt(next, "min", last+1)
		opc.SetInt(next, "max", last+1)
		workbook.PutXML(sheet.Part, root)
	}
	return workbook.Bytes()
}
