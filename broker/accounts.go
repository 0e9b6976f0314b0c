package broker

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/protocol"
)

// accountPrefix keeps the rooms' accounts apart from those that a server already has.
const accountPrefix = "PARLEY_"

// accountsOpening has its odd capitals on purpose. Of two blocks with the same
// key nats-server silently keeps the later, but it ignores case when it acts on them.
const accountsOpening = `# Spelt so that it adds to an "accounts" block of your own, and does not replace it.
aCCOUNTS {
`

// accountsConfig gives each room a NATS account, which no message leaves. Permissions
// alone could not part the rooms, since a solver listens to every client with one wildcard.
func (r *roster) accountsConfig() (string, error) {
	members, err := r.admitted()
	if err != nil {
		return "", err
	}
	var rooms []protocol.Room
	inRoom := map[protocol.Room][]Member{}
	for _, m := range members {
		if inRoom[m.Room] == nil {
			rooms = append(rooms, m.Room)
		}
		inRoom[m.Room] = append(inRoom[m.Room], m)
	}
	var text strings.Builder
	text.WriteString(accountsOpening)
	for _, room := range rooms {
		if err := writeAccount(&text, room, inRoom[room]); err != nil {
			return "", err
		}
	}
	text.WriteString("}\n")
	return text.String(), nil
}

func writeAccount(text *strings.Builder, room protocol.Room, members []Member) error {
	fmt.Fprintf(text, "  %q: {\n", accountPrefix+protocol.Token(string(room)))
	if slices.ContainsFunc(members, Member.ownsQueue) {
		text.WriteString("    jetstream: enabled\n")
	}
	text.WriteString("    users: [\n")
	for _, m := range members {
		publish, subscribe, err := m.rights()
		if err != nil {
			return err
		}
		fmt.Fprintf(text, "      {\n        nkey: %s\n        permissions: {\n", m.Key)
		fmt.Fprintf(text, "          publish: {allow: %s}\n", list(publish))
		fmt.Fprintf(text, "          subscribe: {allow: %s}\n        }\n      }\n", list(subscribe))
	}
	text.WriteString("    ]\n  }\n")
	return nil
}

// admitted is never empty. A server with no users admits anyone, so it then lists one whose secret nobody keeps.
func (r *roster) admitted() ([]Member, error) {
	if len(r.Members) > 0 {
		return r.Members, nil
	}
	identity, err := nkeys.CreateUser()
	if err != nil {
		return nil, err
	}
	key, err := identity.PublicKey()
	return []Member{{Room: DefaultRoom, Role: Client, Name: "nobody", Key: key}}, err
}
