package protocol

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/hkdf"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/binary"
	"errors"
	"fmt"

	"filippo.io/edwards25519"
	"github.com/nats-io/nkeys"
)

// Sealed is an encoded message that only the holders of a [Key] can read.
type Sealed struct {
	Serial uint64 // of the request that it is or answers; it cannot be changed unnoticed
	Group  bool   // sealed with the group key of the [Invite], not with that of a pair
	Box    []byte // nonce, ciphertext and tag of AES-256-GCM
}

// ErrReplayed is the error for a [Sealed] message whose serial is not its frame's.
var ErrReplayed = errors.New("the message was sealed for another request")

func (*Sealed) Kind() Kind { return KindSealed }

func (m *Sealed) code(c *coder) {
	c.uint64(&m.Serial)
	c.flag(&m.Group)
	c.bytes(&m.Box)
}

// Key seals messages of one negotiation, in one direction.
type Key struct {
	aead  cipher.AEAD
	group bool
}

// GroupKeySize is the length of [Invite.GroupKey].
const GroupKeySize = 32

// GroupKey returns the key for the shop's requests to all consumers.
func GroupKey(secret []byte) (*Key, error) {
	if len(secret) != GroupKeySize {
		return nil, fmt.Errorf("a group key has %d bytes, not %d", GroupKeySize, len(secret))
	}
	return newKey(secret, true)
}

// PairKeys returns the keys for what self says to a peer, and hears from it.
// They come from the two nkeys, as X25519 keys, so there is nothing else to hand out.
func PairKeys(self nkeys.KeyPair, peer, negotiation string) (say, hear *Key, err error) {
	own, err := self.PublicKey()
	if err != nil {
		return nil, nil, err
	}
	shared, err := agree(self, peer)
	if err != nil {
		return nil, nil, fmt.Errorf("agreeing on a key with %q: %w", peer, err)
	}
	derive := func(from, to string) (*Key, error) {
		secret, err := hkdf.Key(sha256.New, shared, nil, Root+" "+negotiation+" "+from+" "+to, GroupKeySize)
		if err != nil {
			return nil, err
		}
		return newKey(secret, false)
	}
	if say, err = derive(own, peer); err != nil {
		return nil, nil, err
	}
	hear, err = derive(peer, own)
	return say, hear, err
}

// Seal seals an encoded message.
func (k *Key) Seal(serial uint64, message []byte) *Sealed {
	box := k.aead.Seal(nil, nil, message, associatedData(serial))
	return &Sealed{Serial: serial, Group: k.group, Box: box}
}

// associatedData ties a box to its serial, so that it cannot answer another request.
func associatedData(serial uint64) []byte { return binary.LittleEndian.AppendUint64(nil, serial) }

// Open returns the encoded message inside m.
func (k *Key) Open(m *Sealed) ([]byte, error) {
	message, err := k.aead.Open(nil, nil, m.Box, associatedData(m.Serial))
	if err != nil {
		return nil, errors.New("the message is sealed for someone else, or was changed")
	}
	return message, nil
}

func newKey(secret []byte, group bool) (*Key, error) {
	block, err := aes.NewCipher(secret)
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return &Key{aead: aead, group: group}, err
}

// agree is X25519 on Ed25519 keys, by the map of RFC 7748, section 4.1.
func agree(self nkeys.KeyPair, peer string) ([]byte, error) {
	encoded, err := self.Seed()
	if err != nil {
		return nil, err
	}
	_, seed, err := nkeys.DecodeSeed(encoded)
	if err != nil {
		return nil, err
	}
	scalar := sha512.Sum512(seed)
	private, err := ecdh.X25519().NewPrivateKey(scalar[:32])
	if err != nil {
		return nil, err
	}
	raw, err := nkeys.Decode(nkeys.PrefixByteUser, []byte(peer))
	if err != nil {
		return nil, err
	}
	point, err := new(edwards25519.Point).SetBytes(raw)
	if err != nil {
		return nil, err
	}
	public, err := ecdh.X25519().NewPublicKey(point.BytesMontgomery())
	if err != nil {
		return nil, err
	}
	return private.ECDH(public)
}
