package page

import (
	_ "embed" // for the style
	"html/template"
)

// FoldersStyle is what [Folders] need besides [Style].
//
//go:embed folders.css
var FoldersStyle string

// Folders is a [Block] of tables, each under a line that opens and closes it.
type Folders []Folder

// Folder is one of [Folders]. Without rows it is only its line.
type Folder struct {
	Title, Text, Note string
	Tone              Tone // of the text
	Table             Table
	Open              bool
}

// Render implements [Block].
func (f Folders) Render() (Fragment, error) {
	type view struct {
		Folder
		Body template.HTML
	}
	views := make([]view, len(f))
	for i, folder := range f {
		table, err := folder.Table.Render()
		if err != nil {
			return Fragment{}, err
		}
		views[i] = view{folder, table.HTML}
	}
	html, err := Execute(templates, "folders", views)
	return Fragment{HTML: html, Style: FoldersStyle}, err
}
