package load

import (
	"github.com/affix/affix/codegen/internal/proof"
	"github.com/affix/affix/md"
)

// Trials returns the runs of the matcher from which package check proves
// that a machine's registers never run out. It is of no use to other programs.
func Trials(d *md.Description) ([]proof.Trial, error) { return proof.Trials(d, concrete{}, targetOver) }
