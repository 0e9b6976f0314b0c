package gantt

import (
	"strings"

	"golang.org/x/text/width"
)

// textWidth estimates the width in pixels of 11-pixel text, erring on the wide side.
func textWidth(text string) float64 {
	total := 0.0
	for _, r := range text {
		total += runeWidth(r)
	}
	return total
}

func runeWidth(r rune) float64 {
	switch kind := width.LookupRune(r).Kind(); {
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth, strings.ContainsRune("mwMW@%", r):
		return 11
	case strings.ContainsRune("fijlrtI-.,:;' ", r):
		return 4
	case r >= 'a' && r <= 'z', r >= '0' && r <= '9':
		return 6.6
	}
	return 8
}

// shorten cuts the middle out of text that is wider than so many pixels.
// Names in a series tend to differ at their end.
func shorten(text string, pixels float64) string {
	if textWidth(text) <= pixels {
		return text
	}
	runes := []rune(text)
	kept := 0
	for room := pixels - runeWidth('…'); ; kept++ {
		room -= runeWidth(runes[kept]) + runeWidth(runes[len(runes)-1-kept])
		if room < 0 {
			return string(runes[:kept]) + "…" + string(runes[len(runes)-kept:])
		}
	}
}
