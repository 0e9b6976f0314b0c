package gantt

import (
	"fmt"
	"strings"

	"github.com/parley/parley/internal/report/scale"
)

// tip is a tooltip: a heading, then lines of a label and a value with a tab between.
type tip string

// with adds a line, unless the value is empty. A planner's words may hold tabs and line breaks.
func (t tip) with(label, value string) tip {
	if strings.ContainsAny(value, "\t\r\n") {
		value = strings.Join(strings.Fields(value), " ")
	}
	if value == "" {
		return t
	}
	return t + tip("\n"+label+"\t"+value)
}

func (d *drawing) describe(op Operation, steps int) tip {
	job := d.Jobs[op.Job]
	t := tip(fmt.Sprintf("%s, operation %d of %d", job.Name, op.Step, max(steps, op.Step))).
		with("job", job.About).
		with("operation", strings.TrimSpace(op.Number+" "+op.Description)).
		with(d.GroupKind, d.Groups[job.Group]).
		with("machine", d.Machines[op.Machine].Name).
		with("with", strings.Join(d.MachineNames(op.With), ", ")).
		with("family", op.Family).
		with("state", op.State.String())
	t = d.withInterval(t, op.Interval)
	if op.Pausing != nil && !op.IsOffRouting {
		t = t.with("work", d.Time.Work(op.Work))
	}
	if op.Wait > 0 {
		t = t.with("then waits", d.Time.Length(op.Wait))
	}
	return d.withDue(t, job.Due)
}

func (d *drawing) describeChangeover(op Operation) tip {
	return tip("Changeover for "+d.Jobs[op.Job].Name).
		with("from", op.Changeover.From).
		with("to", op.Family).
		with("start", d.Time.Moment(op.Changeover.Start)).
		with("work", d.Time.Work(op.Changeover.Work))
}

func (d *drawing) withInterval(t tip, i Interval) tip {
	return t.with("start", d.Time.Moment(i.Start)).
		with("end", d.Time.Moment(i.End)).
		with("duration", d.Time.Length(scale.Difference(i.End, i.Start)))
}

func (d *drawing) withDue(t tip, due *Due) tip {
	if due == nil {
		return t
	}
	return t.with("job due", d.Time.Limit(due.At)).with("job is", due.Verdict)
}

// addTip returns a tooltip's number. Views that have the same mark share it.
func (d *drawing) addTip(t tip) int {
	number, known := d.tipNumbers[t]
	if !known {
		number = len(d.Tips)
		d.tipNumbers[t] = number
		d.Tips = append(d.Tips, t)
	}
	return number
}
