package live

import (
	"net/http"
	"slices"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// Anyone who reaches the port can read these, so none names a party or a job, or depends on a private file's values.
var (
	stageMetric      = prometheus.NewDesc("parley_stage", "1 for the stage that the agent is in.", []string{"stage"}, nil)
	roundMetric      = prometheus.NewDesc("parley_round", "The shop's round, or the requests of the search that a consumer has answered.", nil, nil)
	approvalMetric   = prometheus.NewDesc("parley_awaiting_approval", "1 while this party's proposal waits for a person.", nil, nil)
	agreementsMetric = prometheus.NewDesc("parley_agreements_total", "The agreements that this process has reached.", nil, nil)

	// Only the shop knows these.
	roundsMetric  = prometheus.NewDesc("parley_rounds", "The rounds that the search is to take.", nil, nil)
	partiesMetric = prometheus.NewDesc("parley_parties", "The other parties of the negotiation.", nil, nil)
	presentMetric = prometheus.NewDesc("parley_parties_present", "Those of them that have joined and still take part.", nil, nil)
)

func (p *Page) metrics() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{p}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

// collector reads the page's state at each scrape, so the agent keeps no second count.
type collector struct{ page *Page }

// Describe sends nothing, since the set of metrics depends on the party.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(metrics chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value int, labels ...string) {
		metrics <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value), labels...)
	}
	s := c.page.snapshot()
	awaiting := 0
	if c.page.question(s) != nil {
		awaiting = 1
	}
	gauge(stageMetric, 1, string(s.stage))
	gauge(roundMetric, s.round)
	gauge(approvalMetric, awaiting)
	metrics <- prometheus.MustNewConstMetric(agreementsMetric, prometheus.CounterValue, float64(s.agreements))
	if len(s.peers) == 0 {
		return
	}

	present := 0
	for _, p := range s.peers {
		if slices.Contains([]Standing{Present, Deciding, Signed}, p.Standing) {
			present++
		}
	}
	gauge(roundsMetric, s.rounds)
	gauge(partiesMetric, len(s.peers))
	gauge(presentMetric, present)
}
