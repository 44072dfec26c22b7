//go:build !purego

package lanes

import (
	"xlsched/internal/solver/classic/flow"
	"xlsched/internal/solver/simd"
)

type insertKernel func(order *int32, length, machines, jobs int, times, own, heads, tails, spans, links, into, out *uint32)

// insertKernels is by rule, then set, then narrow before wide.
var insertKernels = [...][3][2]insertKernel{
	flow.Plain: {
		simd.AVX2:   {insertPlain16AVX2, insertPlain32AVX2},
		simd.AVX512: {insertPlain16AVX512, insertPlain32AVX512},
	},
	flow.Blocking: {
		simd.AVX2:   {insertBlocking16AVX2, insertBlocking32AVX2},
		simd.AVX512: {insertBlocking16AVX512, insertBlocking32AVX512},
	},
	flow.Setups: {
		simd.AVX2:   {insertSetups16AVX2, insertSetups32AVX2},
		simd.AVX512: {insertSetups16AVX512, insertSetups32AVX512},
	},
}

func (in *Inserter) scanVectors(length, block int) {
	kernel := insertKernels[in.shop.Rule][in.set][1-in.halves]
	m, n := in.shop.Machines, len(in.jobs)+1
	var links, into, out *uint32
	if in.shop.Rule == flow.Setups {
		links, into, out = &in.links[0], &in.into[block*n*m*Width], &in.out[block*n*m*Width]
	}
	kernel(&in.order[margin], length, m, n, &in.times[0], &in.own[block*(m+1)*Width],
		&in.heads[0], &in.tails[0], &in.spans[2*Width], links, into, out)
}

func (p *Pool) boundVectors(front, back []Machine, cutoff int32, ends *[2]Children) {
	kernel := boundsAVX2
	if p.set == simd.AVX512 {
		kernel = boundsAVX512
	}
	kernel(&p.times[0], p.blocks(), p.shop.Machines, &front[0].Free, &back[0].Free, cutoff,
		&ends[0].Bounds[0], &ends[1].Bounds[0], &ends[0].Open[0], &ends[1].Open[0])
}

func (p *Pool) rankVectors(g *Guide, ranks []float32, open []uint16) {
	kernel := guidePlainAVX2
	switch blocking := p.shop.Rule == flow.Blocking; {
	case blocking && p.set == simd.AVX512:
		kernel = guideBlockingAVX512
	case blocking:
		kernel = guideBlockingAVX2
	case p.set == simd.AVX512:
		kernel = guidePlainAVX512
	}
	m, first, stride := p.shop.Machines, 0, 4*Width
	if g.Back {
		first, stride = (m-1)*Width, -stride
	}
	kernel(&p.times[first], p.blocks(), m, stride, &g.Line[0].Free, &g.Weights[0], &g.Bias[0],
		g.Base, g.Slope, g.Penalty, g.Target, g.Cutoff, &ranks[0], &open[0])
}
