package report

import (
	"encoding/json"

	"github.com/affix/affix/md/lr"
)

type jsonAutomaton struct {
	Method        string      `json:"method"`
	StateCount    int         `json:"stateCount"`
	ConflictCount int         `json:"conflictCount"`
	Rules         []jsonRule  `json:"rules"`
	States        []jsonState `json:"states"`
}

type jsonRule struct {
	Name  string   `json:"name"`
	Left  string   `json:"left"`
	Right []string `json:"right"`
}

type jsonState struct {
	State       lr.StateID            `json:"state"`
	Path        []string              `json:"path"`
	Items       []jsonItem            `json:"items"`
	Closure     []string              `json:"closure"`
	Transitions map[string]lr.StateID `json:"transitions"`
	Conflicts   []jsonConflict        `json:"conflicts"`
}

type jsonItem struct {
	Rule       lr.RuleID `json:"rule"`
	Dot        int       `json:"dot"`
	Text       string    `json:"text"`
	Lookaheads []string  `json:"lookaheads,omitempty"`
}

type jsonConflict struct {
	Lookaheads []string        `json:"lookaheads"`
	Count      int             `json:"count"`
	DecidedBy  string          `json:"decidedBy"`
	Candidates []jsonCandidate `json:"candidates"`
}

type jsonCandidate struct {
	Move string `json:"move"`
	jsonItem
	Wins      bool   `json:"wins"`
	Guarded   bool   `json:"guarded"`
	Overruled bool   `json:"overruled"`
	Input     string `json:"input,omitempty"`
	Reading   string `json:"reading,omitempty"`
}

func (r *reporter) json(states []lr.StateID) error {
	t := r.totals()
	out := jsonAutomaton{r.a.Method.String(), r.a.StateCount(), t.shiftReduce + t.reduceReduce, []jsonRule{}, []jsonState{}}
	for _, rule := range r.g.Rules {
		out.Rules = append(out.Rules, jsonRule{rule.Name, r.g.Symbols[rule.Left].Name, r.names(rule.Right)})
	}
	for _, s := range states {
		out.States = append(out.States, r.jsonState(s))
	}
	encoder := json.NewEncoder(r)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(out)
}

func (r *reporter) jsonState(s lr.StateID) jsonState {
	out := jsonState{s, r.names(r.a.Path(s)), nil, []string{}, map[string]lr.StateID{}, []jsonConflict{}}
	for _, it := range r.a.Items(s) {
		if it.IsKernel() || r.isComplete(it) {
			out.Items = append(out.Items, jsonItem{it.Rule, it.Dot, r.item(it), r.names(r.a.Lookaheads(s, it))})
		}
	}
	for _, t := range r.a.Transitions(s) {
		name := r.g.Symbols[t.Symbol].Name
		if out.Transitions[name] = t.Target; !r.g.IsTerminal(t.Symbol) {
			out.Closure = append(out.Closure, name)
		}
	}
	for _, g := range r.groups[s] {
		out.Conflicts = append(out.Conflicts, r.jsonConflict(g))
	}
	return out
}

func (r *reporter) jsonConflict(g group) jsonConflict {
	out := jsonConflict{r.names(g.lookaheads), g.count, g.Decider.String(), nil}
	for i, reading := range r.a.Explain(g.Conflict) {
		c := g.Candidates[i]
		candidate := jsonCandidate{Move: moveName(c.Kind), jsonItem: jsonItem{c.Item.Rule, c.Item.Dot, r.item(c.Item), nil},
			Wins: i == g.Winner, Guarded: c.Guarded, Overruled: c.Overruled}
		if len(reading.Items) > 0 {
			candidate.Input, candidate.Reading = r.input(reading, g.Lookahead), r.reading(reading)
		}
		out.Candidates = append(out.Candidates, candidate)
	}
	return out
}
