package fifo

import "container/heap"

// queue hands out its least item first. The zero queue is empty.
type queue[T interface{ Compare(T) int }] struct{ items []T }

func (q *queue[T]) push(item T) {
	q.items = append(q.items, item)
	heap.Fix(q, len(q.items)-1)
}

func (q *queue[T]) first() T { return q.items[0] }

func (q *queue[T]) pop() T {
	least := q.first()
	heap.Pop(q)
	return least
}

// The rest implements [heap.Interface]. Items bypass Push and Pop, which would box each one.

func (q *queue[T]) Len() int           { return len(q.items) }
func (q *queue[T]) Less(a, b int) bool { return q.items[a].Compare(q.items[b]) < 0 }
func (q *queue[T]) Swap(a, b int)      { q.items[a], q.items[b] = q.items[b], q.items[a] }
func (q *queue[T]) Push(item any)      { q.items = append(q.items, item.(T)) }

func (q *queue[T]) Pop() any {
	q.items = q.items[:len(q.items)-1]
	return nil
}
