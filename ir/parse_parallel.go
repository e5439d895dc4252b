package ir

import (
	"sync/atomic"

	"github.com/affix/affix/ir/internal/parallel"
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
	const batch = 32
	var taken atomic.Int64
	parallel.Run(len(definitions)/batch+1, func() {
		defer func() {
			if r := recover(); r != nil {
				if _, isFault := r.(*source.Error); !isFault {
					panic(r)
				}
				taken.Store(int64(len(definitions)))
			}
		}()
		worker := &parser{scanner: scanner{file: p.file, text: p.text}, module: p.module, main: p.main, declared: &p.words}
		for first := int(taken.Add(batch) - batch); first < len(definitions); first = int(taken.Add(batch) - batch) {
			for _, d := range definitions[first:min(first+batch, len(definitions))] {
				if !d.isRead {
					worker.define(d)
				}
			}
		}
	})
}
