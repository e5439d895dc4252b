package ir

import (
	"github.com/affix/affix/ir/parallel"
	"github.com/affix/affix/ir/source"
)

// defineAll reads the bodies. Those of a large file are first tried in parallel, by parsers that can declare
// nothing and report nothing. The first that they give up on is read again here, where it either
// fails or declares a run-time function. So the result is always that of reading them in order.
func (p *parser) defineAll() {
	const worthSharing = 64 << 10
	share := len(p.text) >= worthSharing && len(p.definitions) > 1
	if share {
		p.defineInParallel(p.definitions)
	}
	for i, d := range p.definitions {
		if d.isRead {
			continue
		}
		declared := len(p.module.Symbols)
		if p.define(d); share && len(p.module.Symbols) > declared {
			p.defineInParallel(p.definitions[i+1:])
		}
	}
	for _, d := range p.definitions {
		d.function.Locals = d.locals
	}
}

func (p *parser) defineInParallel(definitions []*definition) {
	defer func() {
		if r := recover(); r != nil {
			if _, isFault := r.(*source.Error); !isFault {
				panic(r)
			}
		}
	}()
	const perBatch = 32
	batches := (len(definitions) + perBatch - 1) / perBatch
	parallel.Each(batches, batches, func() func(int) {
		worker := &parser{scanner: scanner{file: p.file, text: p.text}, module: p.module, main: p.main, declared: &p.words}
		return func(batch int) {
			worker.words.empty()
			for _, d := range definitions[batch*perBatch : min((batch+1)*perBatch, len(definitions))] {
				if !d.isRead {
					worker.define(d)
				}
			}
		}
	})
}
