package broker_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
)

// Kits are issued, a broker serves them, and a consumer speaks on the subject that only it may use.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "parley")
	panicOn(err)
	defer os.RemoveAll(dir)

	shop := broker.Member{Room: broker.DefaultRoom, Role: broker.JobShop, Name: "jobshop"}
	acme := broker.Member{Room: broker.DefaultRoom, Role: broker.Consumer, Name: "acme"}
	_, err = broker.Issue(broker.Order{Dir: dir, URLs: []string{"tls://127.0.0.1:0"}, Members: []broker.Member{shop, acme}})
	panicOn(err)
	server, err := broker.Start(ctx, filepath.Join(dir, "broker"), "")
	panicOn(err)
	defer server.Close()

	connect := func(m broker.Member) *nats.Conn {
		kit, err := broker.OpenKit(filepath.Join(dir, m.Folder()))
		panicOn(err)
		panicOn(kit.Redirect([]string{server.URL()})) // the port was picked just now
		conn, _, err := kit.Connect(ctx)
		panicOn(err)
		return conn
	}
	listener := connect(shop)
	defer listener.Close()
	inbox, err := listener.SubscribeSync(shop.Room.AnyUp())
	panicOn(err)
	panicOn(listener.Flush())

	speaker := connect(acme)
	defer speaker.Close()
	panicOn(speaker.Publish(acme.Room.Up("acme", "week-14"), []byte("hello")))
	msg, err := inbox.NextMsg(time.Minute)
	panicOn(err)
	fmt.Printf("%s: %s\n", msg.Subject, msg.Data)
	// Output: parley.v1.room.main.up.acme.week-14: hello
}

func panicOn(err error) {
	if err != nil {
		panic(err)
	}
}
