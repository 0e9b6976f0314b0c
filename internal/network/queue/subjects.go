// Package queue hands an experiment's jobs to workers over a JetStream work queue.
//
// The queue is kept in memory, and its owner, [Run], refills it if it is lost. What
// must last is a result, so a worker releases a job only once the owner has
// said that the result is safe.
package queue

import "github.com/parley/parley/protocol"

const (
	stream   = "PARLEY_TRIALS"
	consumer = "workers"

	jobSubject    = protocol.Root + ".trials.job"
	resultSubject = protocol.Root + ".trials.result"

	idHeader    = "Parley-Job"
	errorHeader = "Parley-Error"
)

// The prefixes of the subjects on which each side gets its replies.
const (
	OwnerInbox  = protocol.Root + ".trials.to-owner"
	WorkerInbox = protocol.Root + ".trials.to-worker"
)

// MaxMessage is the size in bytes that a broker must allow a message. A job holds a whole scenario.
const MaxMessage = 8 << 20

// OwnerRights lists what [Run] must be allowed to do, besides hearing its replies.
func OwnerRights() (publish, subscribe []string) {
	return []string{
		"$JS.API.STREAM.CREATE." + stream, "$JS.API.STREAM.INFO." + stream, "$JS.API.STREAM.DELETE." + stream,
		"$JS.API.CONSUMER.CREATE." + stream + "." + consumer, jobSubject, WorkerInbox + ".>",
	}, []string{resultSubject}
}

// WorkerRights lists where [Work] must be allowed to publish. It can neither add a job nor change the queue.
func WorkerRights() (publish []string) {
	const queue = stream + "." + consumer
	return []string{
		"$JS.API.CONSUMER.INFO." + queue,
		"$JS.API.CONSUMER.MSG.NEXT." + queue,
		"$JS.ACK." + queue + ".>",
		"$JS.ACK.*.*." + queue + ".>", // a server with js_ack_fc_v2 puts its domain and the account first
		resultSubject,
	}
}
