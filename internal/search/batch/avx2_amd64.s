//go:build !purego

#include "textflag.h"

// A row is 32 lanes of 4 bytes. A Y register holds eight, so the macros come in fours, at the offsets 0, 32, 64 and 96.

// Shifting a set of lanes left by these, 31 down to 24, puts lane i's bit in the sign of element i.
DATA shifts<>+0(SB)/8, $0x0000001e0000001f
DATA shifts<>+8(SB)/8, $0x0000001c0000001d
DATA shifts<>+16(SB)/8, $0x0000001a0000001b
DATA shifts<>+24(SB)/8, $0x0000001800000019
GLOBL shifts<>(SB), RODATA|NOPTR, $32

// The fields of gaps.
#define gaps_list 0
#define gaps_first 24
#define gaps_buckets 32
#define gaps_base 48
#define gaps_shift 56

// The fields of a way, which has 32 bytes, and of an instruction, which has 12.
#define way_pausesIn 0
#define way_job 8
#define way_free 10
#define way_work 12
#define way_notBefore 16
#define way_wait 20
#define instruction_way 0
#define instruction_lanes 4
#define instruction_hold 8

// TAKE takes a step in the eight lanes whose bits are lowest in Y1.
// AX is the job's row, BX the resource's, and Y0 the duration.
#define TAKE(offset) \
	VPSLLVD   Y14, Y1, Y2      \
	VMOVDQU   offset(AX), Y3   \
	VMOVDQU   offset(BX), Y4   \
	VPMAXSD   Y3, Y4, Y5       \
	VPADDD    Y0, Y5, Y5       \
	VBLENDVPS Y2, Y5, Y3, Y3   \
	VBLENDVPS Y2, Y5, Y4, Y4   \
	VMOVDQU   Y3, offset(AX)   \
	VMOVDQU   Y4, offset(BX)   \
	VPSRLD    $8, Y1, Y1

// func runAVX2(state *row[int32], program []vectorStep)
TEXT ·runAVX2(SB), NOSPLIT, $0-32
	MOVQ    state+0(FP), DI
	MOVQ    program_base+8(FP), SI
	MOVQ    program_len+16(FP), CX
	VMOVDQU shifts<>(SB), Y14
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
	TAKE(0)
	TAKE(32)
	TAKE(64)
	TAKE(96)
	ADDQ         $12, SI

test:
	DECQ CX
	JGE  step
	VZEROUPPER
	RET

// STORE writes the values at SI, plus Y0, to DI, in the eight lanes whose bits are lowest in Y1.
#define STORE(offset) \
	VPSLLVD   Y14, Y1, Y2        \
	VPADDD    offset(SI), Y0, Y3 \
	VMOVDQU   offset(DI), Y4     \
	VBLENDVPS Y2, Y3, Y4, Y4     \
	VMOVDQU   Y4, offset(DI)     \
	VPSRLD    $8, Y1, Y1

// func storeAVX2(to, values *row[int32], plus int32, lanes laneSet)
TEXT ·storeAVX2(SB), NOSPLIT, $0-24
	MOVQ         to+0(FP), DI
	MOVQ         values+8(FP), SI
	VBROADCASTSS plus+16(FP), Y0
	VBROADCASTSS lanes+20(FP), Y1
	VMOVDQU      shifts<>(SB), Y14
	STORE(0)
	STORE(32)
	STORE(64)
	STORE(96)
	VZEROUPPER
	RET

// Pausing and avoiding walk through the gaps for all lanes together, from the gap near the earliest
// start until one lies past the latest end. The starts are in Y0 to Y3, and the ends in Y4 to Y7.

// READY sets the starts to the latest of two rows and Y8.
#define READY(a, b) \
	VPMAXSD 0(a), Y8, Y0  \
	VPMAXSD 32(a), Y8, Y1 \
	VPMAXSD 64(a), Y8, Y2 \
	VPMAXSD 96(a), Y8, Y3 \
	VPMAXSD 0(b), Y0, Y0  \
	VPMAXSD 32(b), Y1, Y1 \
	VPMAXSD 64(b), Y2, Y2 \
	VPMAXSD 96(b), Y3, Y3

// ADD sets the four registers to the starts plus an amount.
#define ADD(amount, a, b, c, d) \
	VPADDD amount, Y0, a \
	VPADDD amount, Y1, b \
	VPADDD amount, Y2, c \
	VPADDD amount, Y3, d

// NEAR is gaps.near for the time in AX. It takes the gaps from SI, and leaves the first one's address there.
#define NEAR \
	MOVLQSX AX, AX               \
	XORL    BX, BX               \
	SUBQ    gaps_base(SI), AX    \
	CMOVQLT BX, AX               \
	MOVQ    gaps_shift(SI), CX   \
	SHRQ    CX, AX               \
	MOVQ    gaps_buckets(SI), BX \
	DECQ    BX                   \
	CMPQ    AX, BX               \
	CMOVQGT BX, AX               \
	MOVQ    gaps_first(SI), BX   \
	MOVL    (BX)(AX*4), AX       \
	MOVQ    gaps_list(SI), SI    \
	LEAQ    (SI)(AX*8), SI

// EARLIEST puts the earliest start in AX, by halving the lanes until one is left.
#define EARLIEST \
	VPMINSD      Y0, Y1, Y8    \
	VPMINSD      Y2, Y3, Y9    \
	VPMINSD      Y8, Y9, Y8    \
	VEXTRACTI128 $1, Y8, X9    \
	VPMINSD      X8, X9, X8    \
	VPSHUFD      $0x4e, X8, X9 \
	VPMINSD      X8, X9, X8    \
	VPSHUFD      $0xb1, X8, X9 \
	VPMINSD      X8, X9, X8    \
	VMOVD        X8, AX

// GAP loads a gap into Y8 and Y9.
#define GAP(offset) \
	VPBROADCASTD (offset)(SI), Y8 \
	VPBROADCASTD (offset+4)(SI), Y9

// AGAIN moves on by some bytes of gaps, and jumps if any lane ends past the beginning of the next.
// The processor often guesses that wrong, so pausing takes three gaps at a time, which is mostly enough.
#define AGAIN(bytes, label) \
	ADDQ         $bytes, SI    \
	VPBROADCASTD (SI), Y8      \
	VPMAXSD      Y4, Y5, Y10   \
	VPMAXSD      Y6, Y7, Y11   \
	VPMAXSD      Y10, Y11, Y10 \
	VPCMPGTD     Y8, Y10, Y10  \
	VPMOVMSKB    Y10, AX       \
	TESTL        AX, AX        \
	JNZ          label

// PAUSE adds to each end past the gap's beginning the part of the gap that lies after the start. Y12 is 0.
#define PAUSE(start, end) \
	VPCMPGTD Y8, end, Y10   \
	VPMAXSD  Y8, start, Y11 \
	VPSUBD   Y11, Y9, Y11   \
	VPMAXSD  Y12, Y11, Y11  \
	VPAND    Y10, Y11, Y11  \
	VPADDD   Y11, end, end

#define PAUSEALL(offset) \
	GAP(offset)   \
	PAUSE(Y0, Y4) \
	PAUSE(Y1, Y5) \
	PAUSE(Y2, Y6) \
	PAUSE(Y3, Y7)

// func pauseAVX2(ends, a, b *row[int32], floor, work int32, idle *gaps[int32])
TEXT ·pauseAVX2(SB), NOSPLIT, $0-40
	MOVQ         ends+0(FP), DI
	MOVQ         a+8(FP), AX
	MOVQ         b+16(FP), BX
	MOVQ         idle+32(FP), SI
	VBROADCASTSS floor+24(FP), Y8
	VBROADCASTSS work+28(FP), Y13
	VPXOR        Y12, Y12, Y12
	READY(AX, BX)
	ADD(Y13, Y4, Y5, Y6, Y7)
	EARLIEST
	NEAR

walk:
	PAUSEALL(0)
	PAUSEALL(8)
	PAUSEALL(16)
	AGAIN(24, walk)

	VMOVDQU Y4, 0(DI)
	VMOVDQU Y5, 32(DI)
	VMOVDQU Y6, 64(DI)
	VMOVDQU Y7, 96(DI)
	VZEROUPPER
	RET

// AVOID puts each start whose end is past the gap's beginning after the gap.
#define AVOID(start, end) \
	VPCMPGTD  Y8, end, Y10   \
	VPMAXSD   Y9, start, Y11 \
	VBLENDVPS Y10, Y11, start, start

// func avoidAVX2(starts, a, b *row[int32], floor, from, to int32, idle *gaps[int32])
// The starts and ends are those of the part of the work, which is Y13 long and begins Y12 into it.
TEXT ·avoidAVX2(SB), NOSPLIT, $0-48
	MOVQ         starts+0(FP), DI
	MOVQ         a+8(FP), AX
	MOVQ         b+16(FP), BX
	MOVQ         idle+40(FP), SI
	VBROADCASTSS floor+24(FP), Y8
	VBROADCASTSS from+28(FP), Y12
	VBROADCASTSS to+32(FP), Y13
	VPSUBD       Y12, Y13, Y13
	READY(AX, BX)
	ADD(Y12, Y0, Y1, Y2, Y3)
	ADD(Y13, Y4, Y5, Y6, Y7)
	EARLIEST
	NEAR

walk:
	GAP(0)
	AVOID(Y0, Y4)
	AVOID(Y1, Y5)
	AVOID(Y2, Y6)
	AVOID(Y3, Y7)
	ADD(Y13, Y4, Y5, Y6, Y7)
	AGAIN(8, walk)

	VPSUBD  Y12, Y0, Y0
	VPSUBD  Y12, Y1, Y1
	VPSUBD  Y12, Y2, Y2
	VPSUBD  Y12, Y3, Y3
	VMOVDQU Y0, 0(DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	VZEROUPPER
	RET

// LEAVE writes an end to the machine's row, at R13, and with the wait, Y0, to the job's, at R12.
// It does so in the eight lanes whose bits are lowest in Y1.
#define LEAVE(offset, end) \
	VPSLLVD   Y14, Y1, Y2      \
	VMOVDQU   offset(R13), Y3  \
	VBLENDVPS Y2, end, Y3, Y3  \
	VMOVDQU   Y3, offset(R13)  \
	VPADDD    Y0, end, end     \
	VMOVDQU   offset(R12), Y3  \
	VBLENDVPS Y2, end, Y3, Y3  \
	VMOVDQU   Y3, offset(R12)  \
	VPSRLD    $8, Y1, Y1

// PAUSEONE is PAUSE for one lane, whose start is in X0 and whose end is in X4.
#define PAUSEONE(offset) \
	GAP(offset) \
	PAUSE(Y0, Y4)

// func takeSimpleAVX2(rows *row[int32], ways *way[int32], program []instruction[int32]) int
// R8 counts the steps, R9 is the instruction, and R11 its way.
TEXT ·takeSimpleAVX2(SB), NOSPLIT, $0-48
	MOVQ    rows+0(FP), DI
	MOVQ    ways+8(FP), R10
	MOVQ    program_base+16(FP), R9
	XORL    R8, R8
	VMOVDQU shifts<>(SB), Y14
	VPXOR   Y12, Y12, Y12

step:
	CMPQ         R8, program_len+24(FP)
	JEQ          done
	MOVL         instruction_way(R9), R11
	SHLQ         $5, R11
	ADDQ         R10, R11
	MOVQ         way_pausesIn(R11), SI
	TESTQ        SI, SI
	JZ           done
	MOVWQZX      way_job(R11), R12
	MOVWQZX      way_free(R11), R13
	SHLQ         $7, R12
	SHLQ         $7, R13
	ADDQ         DI, R12
	ADDQ         DI, R13
	VPBROADCASTD way_notBefore(R11), Y8
	VPBROADCASTD instruction_hold(R9), Y9
	VPMAXSD      Y8, Y9, Y8
	VPBROADCASTD way_work(R11), Y13
	MOVL         instruction_lanes(R9), DX
	ADDQ         $12, R9
	INCQ         R8
	TESTL        DX, DX
	JZ           step
	LEAL         -1(DX), AX
	TESTL        AX, DX
	JZ           alone

	READY(R12, R13)
	ADD(Y13, Y4, Y5, Y6, Y7)
	EARLIEST
	NEAR

walk:
	PAUSEALL(0)
	PAUSEALL(8)
	PAUSEALL(16)
	AGAIN(24, walk)

	VPBROADCASTD way_wait(R11), Y0
	VMOVD        DX, X1
	VPBROADCASTD X1, Y1
	LEAVE(0, Y4)
	LEAVE(32, Y5)
	LEAVE(64, Y6)
	LEAVE(96, Y7)
	JMP          step

alone:
	BSFL    DX, DX
	VMOVD   (R12)(DX*4), X0
	VMOVD   (R13)(DX*4), X1
	VPMAXSD X0, X8, X0
	VPMAXSD X0, X1, X0
	VPADDD  X0, X13, X4
	VMOVD   X0, AX
	NEAR

walkAlone:
	PAUSEONE(0)
	PAUSEONE(8)
	ADDQ  $16, SI
	VMOVD X4, AX
	CMPL  AX, (SI)
	JGT   walkAlone

	MOVL AX, (R13)(DX*4)
	ADDL way_wait(R11), AX
	MOVL AX, (R12)(DX*4)
	JMP  step

done:
	MOVQ R8, ret+40(FP)
	VZEROUPPER
	RET
