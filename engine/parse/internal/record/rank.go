package record

import (
	"cmp"
	"slices"

	"lookahead/engine/internal/pairs"
)

// This is a speed-up of Compare for very ambiguous inputs. With S → S S | a, each of the n phrases that
// begin at one place is compared with the others again and again. So they are kept in a sorted list, a league,
// and each has a number for its rank there. A phrase is compared in full only on its way into the league.

// ranks holds the leagues of one parse.
type ranks struct {
	leagues  map[int32][]int32 // the places of each, best first
	places   []place           // 0 is no place
	ofRecord []int32           // the place of each record
	byBody   pairs.Table       // the same for its copies, which have its production and its last child
}

// A place is that of one tree in a league. Ranks leave gaps, so that a newcomer seldom moves the others.
type place struct {
	league, record int32
	rank           float64
}

// RankOf returns a number that is lower for the better of two records of one league, if the record is in one.
func (r *Log) RankOf(i int32) (rank float64, ok bool) {
	p := r.ranks.placeOf(i)
	if p == 0 {
		return 0, false
	}
	if r.Reversed {
		return -r.ranks.places[p].rank, true
	}
	return r.ranks.places[p].rank, true
}

// Rank puts a record into a league, unless it is in one. A league is for the phrases that begin at one place.
func (r *Log) Rank(league, i int32) {
	if r.ranks.placeOf(i) != 0 {
		return
	}
	k := &r.ranks
	if k.leagues == nil {
		k.leagues, k.places = make(map[int32][]int32), []place{{}}
	}
	members := k.leagues[league]
	at, isTie := r.search(members, i)
	if !isTie {
		members = slices.Insert(members, at, int32(len(k.places)))
		k.leagues[league], k.places = members, append(k.places, place{league: league, record: i})
		k.rank(members, at)
		r.meter.Spend(len(members) / 256)
	}
	k.ofRecord = append(k.ofRecord, make([]int32, len(r.List)-len(k.ofRecord))...)
	k.ofRecord[i] = members[at]
	if body := r.List[i]; body.Last != None {
		k.byBody.Add(body.Production, body.Last, members[at])
	}
}

// search finds where a record belongs in a league. It tries the ends first, since a longer phrase mostly goes there.
func (r *Log) search(members []int32, i int32) (at int, isTie bool) {
	order := func(p, i int32) int { return r.compare(r.ranks.places[p].record, i) }
	switch {
	case len(members) == 0 || order(members[0], i) > 0:
		return 0, false
	case order(members[len(members)-1], i) < 0:
		return len(members), false
	}
	return slices.BinarySearchFunc(members, i, order)
}

// rank gives a new member a rank between those of its neighbours. If there is no gap, it numbers all afresh.
func (k *ranks) rank(members []int32, at int) {
	rankAt := func(at int) *float64 { return &k.places[members[at]].rank }
	switch {
	case len(members) == 1:
	case at == 0:
		*rankAt(at) = *rankAt(at + 1) - 1
	case at == len(members)-1:
		*rankAt(at) = *rankAt(at - 1) + 1
	case *rankAt(at + 1)-*rankAt(at - 1) > 1e-6:
		*rankAt(at) = (*rankAt(at - 1) + *rankAt(at + 1)) / 2
	default:
		for i := range members {
			*rankAt(i) = float64(i)
		}
	}
}

func (k *ranks) placeOf(i int32) int32 {
	if int(i) < len(k.ofRecord) {
		return k.ofRecord[i]
	}
	return 0
}

// rankedOrder returns the order of the records a and b, if they or their originals are in one league.
func (r *Log) rankedOrder(a, b int32) (order int, ok bool) {
	k := &r.ranks
	p, q := k.placeOf(a), k.placeOf(b)
	if p == 0 {
		p, _ = k.byBody.Get(r.List[a].Production, r.List[a].Last)
	}
	if p != 0 && q == 0 {
		q, _ = k.byBody.Get(r.List[b].Production, r.List[b].Last)
	}
	if p == 0 || q == 0 || k.places[p].league != k.places[q].league {
		return 0, false
	}
	return cmp.Compare(k.places[p].rank, k.places[q].rank), true
}
