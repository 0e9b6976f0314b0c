package report

import (
	"path/filepath"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/storage/jsonfile"
)

// WriteProposal writes what a person needs in order to approve or decline a schedule.
func (n Negotiation) WriteProposal(dir string, proposal agreement.Proposal) error {
	return jsonfile.Write(filepath.Join(dir, agreement.ProposalFile), proposal.Result, 0o600)
}
