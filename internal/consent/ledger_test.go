package consent_test

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/parley/parley/internal/consent"
)

const negotiation = "0b9c1d1e-6f4a-4c57-9d0e-2f3a4b5c6d7e"

func write(t *testing.T, path, text string) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
}

// An entry of version 1 must bind its party in every later release.
func TestVersion1(t *testing.T) {
	kit := t.TempDir()
	write(t, filepath.Join(kit, "signed", negotiation+".json"), `{"version": 1, "negotiation": "`+negotiation+`", "schedule": "a", "signed": true}`)
	ledger := consent.NewLedger(kit, t.TempDir())
	if signed, err := ledger.Consider(negotiation, "a"); !signed || err != nil {
		t.Errorf("the same schedule: %v, %v", signed, err)
	}
	if err := ledger.Sign(negotiation, "b"); !errors.Is(err, consent.ErrAnother) {
		t.Errorf("another schedule: %v", err)
	}
}

func TestAScheduleThatIsOnlyConsideredBindsButIsNotSigned(t *testing.T) {
	ledger := consent.NewLedger(t.TempDir(), t.TempDir())
	for range 2 {
		if signed, err := ledger.Consider(negotiation, "a"); signed || err != nil {
			t.Errorf("got %v, %v", signed, err)
		}
	}
	if _, err := ledger.Consider(negotiation, "b"); !errors.Is(err, consent.ErrAnother) {
		t.Errorf("another schedule: %v", err)
	}
}

func TestTheOutputFolderStandsInForAKitThatCannotBeWritten(t *testing.T) {
	// A link to nowhere stops root too, which permissions would not.
	kit, out := t.TempDir(), t.TempDir()
	blocked := filepath.Join(kit, consent.LedgerFolder)
	if err := os.Symlink(filepath.Join(kit, "no", "where"), blocked); err != nil {
		t.Skip(err)
	}
	ledger := consent.NewLedger(kit, out)
	if err := errors.Join(ledger.Sign(negotiation, "a"), os.Remove(blocked)); err != nil {
		t.Fatal(err)
	}
	if err := ledger.Sign(negotiation, "b"); !errors.Is(err, consent.ErrAnother) {
		t.Errorf("another schedule, once the kit can be written: %v", err)
	}
}

func TestADamagedEntryStopsTheSigning(t *testing.T) {
	kit := t.TempDir()
	write(t, filepath.Join(kit, consent.LedgerFolder, negotiation+".json"), "")
	if err := consent.NewLedger(kit, t.TempDir()).Sign(negotiation, "a"); err == nil {
		t.Error("it signs")
	}
}

func TestOfManyAgentsOnOneKitOnlyOneSigns(t *testing.T) {
	kit := t.TempDir()
	var signatures atomic.Int32
	var agents sync.WaitGroup
	for _, digest := range []string{"a", "b", "c", "d", "e", "f"} {
		ledger := consent.NewLedger(kit, t.TempDir())
		agents.Go(func() {
			if ledger.Sign(negotiation, digest) == nil {
				signatures.Add(1)
			}
		})
	}
	if agents.Wait(); signatures.Load() != 1 {
		t.Errorf("%d sign", signatures.Load())
	}
}
