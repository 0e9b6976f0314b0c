package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/schedule"
)

// nameConsumers gives each job its consumer's name among the parties. Jobs that name none get the usual one.
func (r *publicReader) nameConsumers(usual input.Value) {
	spellings := input.Spellings{}
	var named input.Value
	for _, job := range r.jobs {
		if !job.consumerAt.Present() {
			job.consumerAt = usual
		}
		if job.consumerAt.Present() {
			named = job.consumerAt
			spellings.Add(named.Text())
		}
	}
	companies := map[string]string{} // by the fold of the party's name
	for _, job := range r.jobs {
		switch {
		case job.consumerAt.Present():
			job.consumer = partyName(job.consumerAt, spellings, companies)
		case len(spellings) == 0:
			job.consumer = consumerfile.Unnamed
		case len(spellings) == 1:
			job.consumer = partyName(named, spellings, companies)
			job.at.WarnOncef("job %q has no consumer, so it goes to the only one, %q", job.name, job.consumer)
		default:
			job.at.Errorf("job %q has no consumer", job.name)
		}
	}
}

// partyName checks a consumer's name against the companies so far, and adds it to them.
func partyName(v input.Value, spellings input.Spellings, companies map[string]string) string {
	company := spellings.Usual(v.Name(schedule.CheckName))
	name := consumerfile.PartyName(company)
	if err := schedule.CheckConsumerName(name); err != nil {
		v.Errorf("%v", err)
		return ""
	}
	if company != v.Spelling() {
		v.WarnOfSpelling("consumer", company)
	}
	other, seen := companies[input.Fold(name)]
	switch {
	case seen && other != company:
		v.Errorf("consumers %q and %q would both go by %q, since a party's name is also that of its folder; rename one", other, company, name)
	case !seen && len(companies) == schedule.MaxConsumers:
		v.Errorf("the shop is past the limit of %d consumers", schedule.MaxConsumers)
	case !seen && name != company:
		v.WarnOncef("consumer %q goes by %q, since a party's name is also that of its folder", company, name)
	}
	if !seen {
		companies[input.Fold(name)] = company
	}
	return name
}
