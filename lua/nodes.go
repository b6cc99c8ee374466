package lua

import (
	"maps"
	"weak"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/tree"
)

// A nodeCache makes one node one Lua value, so that nodes work as table keys.
// It holds them weakly: a node that no script can reach may be made anew.
type nodeCache struct {
	blocks  map[uint64]weak.Pointer[nodeBlock]
	sweepAt int
}

// A nodeBlock holds the values of neighbouring nodes, which share the cost of
// a weak pointer. Any one of them keeps it alive.
type nodeBlock [nodesPerBlock]struct {
	value  glua.LUserData
	object object
}

const nodesPerBlock = 16

func (cache *nodeCache) block(key uint64) *nodeBlock {
	if b := cache.blocks[key].Value(); b != nil {
		return b
	}
	if cache.blocks == nil {
		cache.blocks = make(map[uint64]weak.Pointer[nodeBlock])
	}
	if len(cache.blocks) >= cache.sweepAt {
		maps.DeleteFunc(cache.blocks, func(_ uint64, p weak.Pointer[nodeBlock]) bool { return p.Value() == nil })
		cache.sweepAt = 2*len(cache.blocks) + 1024
	}
	b := new(nodeBlock)
	cache.blocks[key] = weak.Make(b)
	return b
}

func (m *module) nodeValue(L *glua.LState, n tree.Node) glua.LValue {
	slot := &m.nodeCache.block(n.ID() / nodesPerBlock)[n.ID()%nodesPerBlock]
	if slot.object.class == nil {
		slot.object = object{class: aTree.class, value: n}
		slot.value = glua.LUserData{Value: &slot.object, Env: L.Env, Metatable: m.metatable(L, slot.object.class)}
	}
	return &slot.value
}
