package load

import (
	"github.com/affix/affix/codegen/internal/proof"
	"github.com/affix/affix/md"
	"github.com/affix/affix/md/check"
)

func init() { check.RegisterTrials(trials) }

// trials returns the runs of the matcher from which package check proves that registers never run out.
func trials(d *md.Description) ([]check.Trial, error) { return proof.Trials(d, concrete{}, targetOver) }
