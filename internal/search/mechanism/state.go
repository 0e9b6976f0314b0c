package mechanism

import (
	"bytes"
	"encoding/gob"
)

// Save encodes a mechanism's state. Checkpoints hold these bytes, so a state's
// exported fields keep their names and meanings; new ones may be added.
func Save[State any](state *State) ([]byte, error) {
	var saved bytes.Buffer
	err := gob.NewEncoder(&saved).Encode(state)
	return saved.Bytes(), err
}

// Restore replaces a state with one from [Save].
func Restore[State any](state *State, saved []byte) error {
	var restored State
	if err := gob.NewDecoder(bytes.NewReader(saved)).Decode(&restored); err != nil {
		return err
	}
	*state = restored
	return nil
}
