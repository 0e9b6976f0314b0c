package desk

import (
	"errors"
	"path/filepath"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
)

// PageFile is the party's own report of the proposal.
const PageFile = "proposal.html"

// Page returns the path of the proposal's page.
func (n Note) Page() string { return filepath.Join(n.Out, PageFile) }

func (n Note) writeFiles(html []byte, result *agreement.Result) error {
	if err := atomicfile.Write(n.Page(), html, 0o600); err != nil {
		return err
	}
	return jsonfile.Write(filepath.Join(n.Out, agreement.ProposalFile), result, 0o600)
}

// removeFiles removes those of a waiting proposal. Any other has none.
func (n Note) removeFiles() error {
	if n.State != waiting {
		return nil
	}
	return errors.Join(atomicfile.Remove(filepath.Join(n.Out, agreement.ProposalFile)), atomicfile.Remove(n.Page()))
}
