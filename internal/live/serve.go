package live

import (
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"maps"
	"net/http"
	"time"

	"github.com/parley/parley/internal/desk"
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/report/page"
)

// longestAnswer is ample for a verdict and a code, in bytes.
const longestAnswer = 1024

func (p *Page) servePage(w http.ResponseWriter, _ *http.Request) {
	s := p.snapshot()
	top, topErr := p.renderTop(s)
	drawn, drawErr := p.renderSchedule(s.schedule)
	if err := errors.Join(topErr, drawErr); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	maps.Copy(top, drawn)
	view := frame{
		Reader: p.party,
		IsShop: p.isShop(),
		Style:  template.CSS(page.Style() + page.FoldersStyle + style),
		Script: page.Script(script),
		Parts:  top,
	}
	if p.isShop() {
		view.Reader = "the job shop"
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Add("Content-Security-Policy", page.Policy(view.Script)+"; connect-src 'self'")
	_ = templates.ExecuteTemplate(w, "page", view) // it fails only if the browser has gone
}

func (p *Page) serveProposal(w http.ResponseWriter, _ *http.Request) {
	note := p.question(p.snapshot())
	if note == nil {
		http.Error(w, "No proposal is waiting.", http.StatusNotFound)
		return
	}
	html, err := input.ReadFile(note.Page())
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = w.Write(html)
}

// takeAnswer always needs the code, so that a button counts only for the proposal beside it.
func (p *Page) takeAnswer(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, longestAnswer)
	verdict, isVerdict := map[string]desk.Verdict{"approve": desk.Approve, "decline": desk.Decline}[r.PostFormValue("verdict")]
	code := r.PostFormValue("code")
	if !isVerdict || code == "" {
		http.Error(w, "an answer needs a verdict, approve or decline, and the proposal's code", http.StatusBadRequest)
		return
	}
	switch _, err := p.desk.Answer(verdict, code); {
	case errors.Is(err, desk.ErrNothingWaits), errors.Is(err, desk.ErrCode):
		http.Error(w, err.Error(), http.StatusConflict)
	case err != nil:
		http.Error(w, err.Error(), http.StatusInternalServerError)
	default:
		w.WriteHeader(http.StatusNoContent)
	}
}

func (p *Page) serveEvents(w http.ResponseWriter, r *http.Request) {
	isCounted := false
	p.update(func(s *state) {
		isCounted = !s.isFinal
		if isCounted {
			p.streams.Add(1)
		}
	})
	if isCounted {
		defer p.streams.Done()
	}
	p.watchers.Add(1)
	defer p.watchers.Add(-1)

	w.Header().Set("Content-Type", "text/event-stream")
	out := stream{page: p, w: w, sent: parts{}}
	refresh := time.NewTicker(refreshEvery)
	defer refresh.Stop()
	for {
		s := p.snapshot()
		if out.send(s) != nil || s.isFinal {
			return
		}
		select {
		case <-r.Context().Done():
			return
		case <-p.closing:
		case <-refresh.C:
		}
	}
}

// stream sends one browser the parts that have changed.
type stream struct {
	page     *Page
	w        http.ResponseWriter
	sent     parts
	drawn    *drawing
	nextDraw time.Time
}

// event is what live.js reads.
type event struct {
	Parts parts `json:"parts"`
	Final bool  `json:"final"`
}

func (out *stream) send(s state) error {
	changed, err := out.page.renderTop(s)
	if err != nil {
		return err
	}
	// Only a leader can wait: the buttons must never stand beside another schedule than theirs.
	isUrgent := s.stage == Signing || s.isOver()
	if len(out.sent) == 0 || s.schedule != out.drawn && (isUrgent || time.Now().After(out.nextDraw)) {
		began := time.Now()
		drawn, err := out.page.renderSchedule(s.schedule)
		if err != nil {
			return err
		}
		maps.Copy(changed, drawn)
		out.drawn = s.schedule
		out.nextDraw = began.Add(restFactor * time.Since(began))
	}
	maps.DeleteFunc(changed, func(id string, html template.HTML) bool {
		before, wasSent := out.sent[id]
		return wasSent && before == html
	})
	if len(changed) == 0 && !s.isFinal {
		return nil
	}
	maps.Copy(out.sent, changed)
	return out.write(event{Parts: changed, Final: s.isFinal})
}

func (out *stream) write(e event) error {
	data, err := json.Marshal(e)
	if err != nil {
		return err
	}
	control := http.NewResponseController(out.w)
	if err := control.SetWriteDeadline(time.Now().Add(requestPatience)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(out.w, "data: %s\n\n", data); err != nil {
		return err
	}
	if err := control.Flush(); err != nil {
		return err
	}
	return control.SetWriteDeadline(time.Time{}) // the next change may be days away
}
