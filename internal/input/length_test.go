package input

import (
	"strconv"
	"strings"
	"testing"

	"github.com/parley/parley/schedule"
)

func readLength(text string) (Length, error) {
	doc, err := ParseYAML("f.yaml", []byte("time: "+strconv.Quote(text)))
	if err != nil {
		return Length{}, err
	}
	length := doc.Root().Lookup("time").Length(schedule.Clock{Unit: "minutes"})
	return length, doc.Err()
}

var minutesIn = map[string]float64{
	"90": 90, "90 min": 90, "90m": 90, "1.5 h": 90, "1h30": 90, "1 hr, 30 mins": 90, "1:30": 90, "1:30 h": 90, "01:30:00": 90, "PT1H30M": 90,
	"1:30 min": 1.5, "1m30": 1.5, "90 s": 1.5, "2 days": 2880, "1 wk": 10080, "36:00": 2160, "９０ ｍｉｎ": 90,
	"1½ h": 90, "¾ hr": 45, "90'": 90, "1 day, 1:00:00": 1500,
	"2 min/pc": 2, "2 each": 2, "1 h / 100": 0.6, "30 pcs/h": 2,
}

func TestLengthsAsPeopleTypeThem(t *testing.T) {
	for text, want := range minutesIn {
		got, err := readLength(text)
		if err != nil || got.Float() != want || got.PerPiece != (strings.Contains(text, "/") || strings.Contains(text, "each")) {
			t.Errorf("%q is %+v, %v; want %v minutes", text, got, err, want)
		}
	}
	for _, text := range []string{"", "soon", "-2 h", "2-3 h", "1/2", "3/2 h", "1/2/2027", "30 min 2 h", "2h3", "1:75", "2 shifts", "0 pcs/h", "2 kg", "1 month", "P1M", "1,5 h"} {
		if got, err := readLength(text); err == nil {
			t.Errorf("%q is read as %v minutes", text, got.Float())
		}
	}
}

func FuzzLength(f *testing.F) {
	for text := range minutesIn {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if length, err := readLength(text); err == nil && !(length.Float() >= 0) {
			t.Fatalf("%q is %v minutes", text, length.Float())
		}
	})
}
