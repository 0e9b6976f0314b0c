package scenarios

import (
	"cmp"
	"strings"
)

// compareNames orders names byte by byte, but runs of digits by their value: j2 before j10.
// Digests depend on this order, so it must not follow a locale or a Unicode version.
func compareNames(a, b string) int {
	for x, y := a, b; x != "" || y != ""; {
		var partX, partY string
		partX, x = cutPart(x)
		partY, y = cutPart(y)
		if startsWithDigit(partX) && startsWithDigit(partY) {
			partX = strings.TrimLeft(partX, "0")
			partY = strings.TrimLeft(partY, "0")
			if len(partX) != len(partY) {
				return cmp.Compare(len(partX), len(partY))
			}
		}
		if partX != partY {
			return cmp.Compare(partX, partY)
		}
	}
	return cmp.Compare(a, b)
}

// cutPart splits off a leading run of digits, or else one byte.
func cutPart(name string) (part, rest string) {
	end := min(1, len(name))
	for startsWithDigit(name) && startsWithDigit(name[end:]) {
		end++
	}
	return name[:end], name[end:]
}

func startsWithDigit(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }
