package targets_test

import (
	"errors"
	"testing"

	"github.com/affix/affix/md"
	"github.com/affix/affix/targets"
)

func TestABuiltInTargetIsLoadedOnlyForOptionsOffTheirDefaults(t *testing.T) {
	for _, name := range targets.Names() {
		if _, err := targets.OpenWith(name, map[string]string{"no_such": "1"}); !errors.Is(err, md.ErrOption) {
			t.Errorf("%s takes an option that it does not have: %v", name, err)
		}
		plain, err := targets.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range plain.Description().Options {
			for _, value := range append([]string{o.Default}, o.Allowed...) {
				variant, err := targets.OpenWith(name, map[string]string{o.Name: value})
				if err != nil {
					t.Errorf("%s with %s=%s: %v", name, o.Name, value, err)
				} else if isGenerated := variant.Backend == plain.Backend; isGenerated != (value == o.Default) {
					t.Errorf("%s with %s=%s: its back end is the generated one: %t", name, o.Name, value, isGenerated)
				}
			}
		}
	}
}
