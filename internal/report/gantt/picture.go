package gantt

import (
	"html/template"
	"math"
	"slices"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/scenarios"
)

// picture lays the chart by machine out on a canvas of fixed size.
type picture struct {
	*drawing
	Style         template.CSS
	Width, Height int
	Left          int // of the time axis
	AxisWidth     int
	Bands         []placedBand
	Key           []keyEntry
}

type placedBand struct {
	band
	Y int
}

type keyEntry struct {
	paint        // a group's, or else only a name
	Mark  string // the kind of mark that it explains, if it is no group's
	X, Y  int
}

// The picture's measures, in pixels.
const (
	margin     = 20
	headHeight = 74 // the title and the axis
	keyHeight  = 30
	nameWidth  = 170
	// largerText is the size of names, relative to that which textWidth assumes.
	largerText = 1.15
)

func newPicture(c Chart) picture {
	d := newDrawing(c.public())
	// A busy schedule gets a wider canvas, which is one level of zoom.
	level := 0
	if len(d.Operations) > 25*len(c.Machines) {
		level = 1
	}
	d.Axes = d.Axes[:1]
	d.Axis().Zooms = d.Axis().Zooms[:level+1]
	d.widest = axisWidth(level)
	d.titled = true
	p := picture{drawing: d, Style: template.CSS(page.Colours + c.style()), AxisWidth: int(d.widest), Height: headHeight}
	for _, b := range d.on(d.Axis()).byMachine().Bands {
		for i := range b.Lanes {
			b.Lanes[i].Name = shorten(b.Lanes[i].Name, nameWidth)
			p.Left = max(p.Left, margin+namePixels(b.Lanes[i].Name)+8)
		}
		p.Bands = append(p.Bands, placedBand{b, p.Height})
		p.Height += b.Height()
	}
	p.Width = p.Left + p.AxisWidth + margin
	p.Title = shorten(p.Title, leastWidth/2)
	p.layOutKey()
	return p
}

// public returns the chart without what only some readers know.
func (c Chart) public() Chart {
	c.Jobs = slices.Clone(c.Jobs)
	for j, job := range c.Jobs {
		c.Jobs[j] = Job{Name: job.Name, Group: job.Group}
	}
	c.Operations = slices.Clone(c.Operations)
	for i := range c.Operations {
		c.Operations[i].OperationLabels = scenarios.OperationLabels{}
	}
	return c
}

func (p *picture) layOutKey() {
	for _, group := range p.Paints {
		group.Name = shorten(group.Name, nameWidth)
		p.Key = append(p.Key, keyEntry{paint: group})
	}
	for _, kind := range p.Marks() {
		p.Key = append(p.Key, keyEntry{paint: paint{Name: kind.Meaning}, Mark: kind.Name})
	}
	const swatchAndGaps = 48
	x := p.Left
	y := p.Height + 10
	for i, entry := range p.Key {
		width := swatchAndGaps + namePixels(entry.Name)
		if x+width > p.Width {
			x = p.Left
			y += keyHeight
		}
		p.Key[i].X = x
		p.Key[i].Y = y
		x += width
	}
	p.Height = y + keyHeight + margin/2
}

func namePixels(name string) int { return int(math.Ceil(largerText * textWidth(name))) }
