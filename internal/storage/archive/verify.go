package archive

import (
	"fmt"

	"github.com/parley/parley/agreement"
)

// Link is an earlier agreement of a chain that has been verified.
type Link struct {
	*agreement.Result
	// Unchecked says that its public problem was not kept. It is then known to be
	// the one that the next agreement names, but its signatures have not been checked.
	Unchecked bool
}

// VerifyChain follows a verified result back to the first agreement, and returns those before it, the latest first.
// Each is vouched for, with its signers' keys, by the signatures of the one that replaces it.
func (a Archive) VerifyChain(result *agreement.Result) (chain []Link, err error) {
	for result.Renegotiation != nil && len(chain) <= len(a) {
		entry, isKept := a.Find(result.Previous)
		if !isKept {
			return nil, fmt.Errorf("agreement %s replaces %s, of which there is no copy", result.Negotiation, result.Previous)
		}
		link, err := entry.verify(result)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Path, err)
		}
		chain = append(chain, link)
		result = link.Result
	}
	return chain, nil
}

func (e Entry) verify(next *agreement.Result) (Link, error) {
	result, err := agreement.Read(e.Path)
	switch {
	case err != nil:
		return Link{}, err
	case result.Digest() != next.PreviousDigest:
		return Link{}, fmt.Errorf("it is not the agreement that %s was signed to replace", next.Negotiation)
	case result.Renegotiation != nil && result.Now > next.Now:
		return Link{}, fmt.Errorf("it was made at %v, after the one that replaces it", result.Now)
	}
	public, err := e.Public()
	if err != nil || public == nil && !result.IsPart() {
		return Link{Result: result, Unchecked: true}, err
	}
	shop, err := result.ShopOf(public)
	if err != nil {
		return Link{}, err
	}
	return Link{Result: result}, result.Verify(shop, nil)
}
