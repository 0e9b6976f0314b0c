package live

import (
	"cmp"
	_ "embed" // for the markup, its style and its script
	"fmt"
	"html/template"
	"strings"

	"github.com/parley/parley/internal/desk"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/schedule"
)

var (
	//go:embed live.html
	markup    string
	templates = template.Must(template.New("").Parse(markup))

	//go:embed live.css
	style string
	//go:embed live.js
	script string
)

// parts holds the pieces of the page that change, by the id of their elements.
type parts map[string]template.HTML

// frame is the whole page.
type frame struct {
	Reader string
	IsShop bool
	Style  template.CSS
	Script template.JS
	Parts  parts
}

// status is the top of the page.
type status struct {
	Tone          page.Tone
	Text, Note    string
	Round, Rounds int
	Peers         []peer
}

func (p *Page) isShop() bool { return p.party == schedule.ShopParty }

// question returns the note that asks for an answer to the very schedule that the page shows, or nil.
func (p *Page) question(s state) *desk.Note {
	if s.stage != Signing || s.isFinal || s.schedule == nil {
		return nil
	}
	n, waits := p.desk.Waiting()
	if !waits || n.Negotiation != s.schedule.result.Negotiation || n.Digest != s.schedule.digest {
		return nil
	}
	return &n
}

// renderTop returns the parts that are cheap to make.
func (p *Page) renderTop(s state) (parts, error) {
	question := p.question(s)
	top, err := page.Execute(templates, "status", p.status(s, question != nil))
	if err != nil {
		return nil, err
	}
	buttons, err := page.Execute(templates, "question", question)
	return parts{"status": top, "question": buttons}, err
}

func (p *Page) renderSchedule(d *drawing) (parts, error) {
	all := parts{"gist": "", "changes": "", "jobs": "", "chart": ""}
	if d == nil {
		return all, nil
	}
	glimpse, err := d.glimpse()
	if err != nil {
		return nil, err
	}
	view := struct {
		*drawing
		report.Glimpse
		IsShop bool
	}{d, glimpse, p.isShop()}
	for id := range all {
		if all[id], err = page.Execute(templates, id, view); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (p *Page) status(s state, asks bool) status {
	st := status{Peers: s.peers}
	switch s.stage {
	case Waiting:
		st.Text = "Waiting for the job shop"
		if p.isShop() {
			st.Text = "Waiting for the broker"
		}
	case Inviting:
		st.Text = "Waiting for the parties to join"
	case Joined:
		st.Text = "You have joined"
		st.Note = "The search begins when the job shop has everyone."
	case Answering:
		st.Text = "Searching"
		st.Note = "Your agent has answered " + scale.Count(s.round, "request") + ". Only the job shop knows how many are to come."
	case Signing:
		st.Text = "Gathering the signatures"
		if asks {
			st.Tone = page.Warn
			st.Text = "Waiting for your approval"
		}
	case agreed:
		st.Tone = page.Good
		st.Text = "Agreed"
		st.Note = agreementNote(s.schedule, p.desk.Out)
	case failed:
		st.Tone = page.Bad
		st.Text = "Ended without an agreement"
		st.Note = "Why: " + strings.TrimPrefix(s.fault, "no agreement: ") + "."
	default:
		st.Text = "Searching: " + string(s.stage)
		if s.rounds > 0 {
			st.Round = s.round
			st.Rounds = s.rounds
			st.Note = fmt.Sprintf("Round %s of %s", scale.Number(float64(s.round)), scale.Number(float64(s.rounds)))
		}
	}
	if s.isFinal {
		st.Note += " The agent has finished, so this page cannot be reloaded."
	}
	return st
}

func agreementNote(d *drawing, out string) string {
	note := fmt.Sprintf("%d parties signed. The result is in %s.", len(d.result.Signatures), out)
	if absent := d.result.Absent; len(absent) > 0 {
		note += " Absent, and not bound by it: " + strings.Join(absent, ", ") + "."
	}
	return note
}

// Tone colours a party's standing.
func (p peer) Tone() page.Tone {
	tones := map[Standing]page.Tone{Invited: page.Quiet, Present: page.Good, Signed: page.Good, Deciding: page.Warn}
	return cmp.Or(tones[p.Standing], page.Bad)
}
