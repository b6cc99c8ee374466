package render

import (
	"context"
	"io"
	"unsafe"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/prepare"
)

// The writers cannot import this package, and a released type cannot move to another without changing
// its identity. So package model has the same declarations, which TestModelIsCurrent copies there.
// A value is the same in memory under either name, and crosses this border without being copied.

// start returns a job, and the view prepared for its writer.
func start(ctx context.Context, sink io.Writer, v View, format Format, opts Options) (*job.Job, model.View) {
	j := job.New(ctx, sink, model.Format(format), as[model.Options](opts))
	return j, prepare.View(j, modelOf(v))
}

// as returns x under its name in package model. It must hold no interface, since those know their types.
func as[To, From any](x From) To { return *(*To)(unsafe.Pointer(&x)) }

func modelOf(v View) model.View {
	switch v := v.(type) {
	case *Grid:
		return as[*model.Grid](v)
	case *Tree:
		return as[*model.Tree](v)
	case *Forest:
		return as[*model.Forest](v)
	case *Graph:
		return as[*model.Graph](v)
	case *Railroad:
		return as[*model.Railroad](v)
	case *Chart:
		return as[*model.Chart](v)
	case *Frames:
		return as[*model.Frames](v)
	case *Document:
		d := &model.Document{Kind: v.Kind, Title: v.Title} // Main has had its say
		for _, b := range v.Blocks {
			d.Blocks = append(d.Blocks, blockOf(b))
		}
		return d
	}
	return nil
}

func blockOf(b Block) model.Block {
	switch b := b.(type) {
	case Heading:
		return as[model.Heading](b)
	case Paragraph:
		return as[model.Paragraph](b)
	case Item:
		return as[model.Item](b)
	case Preformatted:
		return as[model.Preformatted](b)
	case View:
		block, _ := modelOf(b).(model.Block)
		return block
	}
	return nil
}
