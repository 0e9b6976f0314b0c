//go:build !purego

#include "textflag.h"

// Shifting a step's lanes left by these puts lane i's bit in the sign of element i.
DATA shifts<>+0(SB)/8, $0x0000001e0000001f
DATA shifts<>+8(SB)/8, $0x0000001c0000001d
DATA shifts<>+16(SB)/8, $0x0000001a0000001b
DATA shifts<>+24(SB)/8, $0x0000001800000019
GLOBL shifts<>(SB), RODATA|NOPTR, $32

// EIGHT takes a step in the eight lanes at offset, whose bits are lowest in Y1.
// AX is the job's vector, BX the resource's, and Y0 the duration.
#define EIGHT(offset) \
	VPSLLVD   Y15, Y1, Y2      \
	VMOVDQU   offset(AX), Y3   \
	VMOVDQU   offset(BX), Y4   \
	VPMAXSD   Y3, Y4, Y5       \
	VPADDD    Y0, Y5, Y5       \
	VBLENDVPS Y2, Y5, Y3, Y3   \
	VBLENDVPS Y2, Y5, Y4, Y4   \
	VMOVDQU   Y3, offset(AX)   \
	VMOVDQU   Y4, offset(BX)   \
	VPSRLD    $8, Y1, Y1

// func runVectors(state *vector, program []vectorStep)
TEXT ·runVectors(SB), NOSPLIT, $0-32
	MOVQ    state+0(FP), DI
	MOVQ    program_base+8(FP), SI
	MOVQ    program_len+16(FP), CX
	VMOVDQU shifts<>(SB), Y15
	JMP     test

step:
	MOVWQZX      0(SI), AX
	MOVWQZX      2(SI), BX
	SHLQ         $7, AX
	SHLQ         $7, BX
	ADDQ         DI, AX
	ADDQ         DI, BX
	VPBROADCASTD 4(SI), Y0
	VPBROADCASTD 8(SI), Y1
	EIGHT(0)
	EIGHT(32)
	EIGHT(64)
	EIGHT(96)
	ADDQ         $12, SI

test:
	DECQ CX
	JGE  step
	VZEROUPPER
	RET
