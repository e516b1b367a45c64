; BrainCube's pointers, the cells that they lead to, and loop counters.
;
; A pointer is a hash of its coordinates, x and y in two bytes each, and z. The
; generated code has the hash follow each move. A cell is the address of its
; value, lowest byte first, in the cache: the pointer is the line's tag, so z
; is the byte before the value. Only the bytes that z calls for are in use.

INCLUDE "standalone/sparse/sparse.inc"

EXPORT DEF MAX_COORDINATE EQU $FFFF
EXPORT DEF MAX_Z          EQU $FF

DEF TAG_BYTES     EQU 6
DEF VALUE_BYTES   EQU (MAX_Z + 1) / 8
DEF LINE_BYTES    EQU TAG_BYTES + VALUE_BYTES
DEF LINES         EQU 64
DEF STORE_BANKS   EQU 16
DEF POINTERS      EQU 256
DEF COUNTERS      EQU 256
DEF COUNTER_BYTES EQU 6

assert POINTERS * TAG_BYTES == PROGRAM_POINTERS_SIZE
assert COUNTERS * COUNTER_BYTES == PROGRAM_COUNTERS_SIZE

MACRO next_line_byte
	inc hl
ENDM

	workspace
wBuckets: ds BUCKETS_SIZE
wLines: ds LINES * LINE_BYTES
.end
wPointers:: ds POINTERS * TAG_BYTES
wCounters:: ds COUNTERS * COUNTER_BYTES
; The largest value in decimal, two digits to a byte; log10(2) is under 0.302.
wDecimal:: ds (VALUE_BYTES * 8 * 302 / 1000 + 2) / 2

INCLUDE "standalone/sparse/store.inc"

SECTION "BrainCube line addresses", ROM0, ALIGN[7]
LineAddresses:
	FOR LINE, LINES
		dw wLines + LINE * LINE_BYTES
	ENDR
	assert @ - LineAddresses == 1 << 7, "Only the low address byte is computed"

SECTION "BrainCube cells", ROM0
; Clears the cube.
; @clobbers af, bc, hl
InitCube::
	call InitStore
	xor a
	ld hl, wLines
	ld bc, wLines.end - wLines
	jp FillBytes

; Brings a pointer's cell into the cache. It stays until the next call.
; @param  de: The pointer
; @return hl: The cell
; @clobbers af, bc, de
CubeSelect::
	ld a, [de]
	and LINES - 1
	add a
	add LOW(LineAddresses)
	ld l, a
	ld h, HIGH(LineAddresses)
	ld a, [hli]
	ld h, [hl]
	ld l, a
	FOR INDEX, TAG_BYTES
		ld a, [de]
		cp [hl]
		jr nz, .differs{d:INDEX}
		inc de
		inc hl
	ENDR
	ret
	FOR INDEX, TAG_BYTES - 1, 0, -1
.differs{d:INDEX}
		dec de
		dec hl
	ENDR
.differs0
	push de
	call DescribeLine
	call StoreLine
	pop de
	push hl
	REPT TAG_BYTES
		ld a, [de]
		ld [hli], a
		inc de
	ENDR
	ld d, h
	ld e, l
	pop hl
	push de
	call DescribeLine
	call LoadLine
	pop hl
	ret

; @param  hl: A line
; @return b, c: Its bucket and the length of its value, for store.inc
; @clobbers af
DescribeLine:
	push hl
	ld bc, TAG_BYTES
	add hl, bc
	call CubeCountBytes
	pop hl
	ld c, b
	ld b, [hl]
	ret

SECTION "BrainCube pointers", ROM0
; Puts a pointer at the origin.
; @param hl: The pointer
; @clobbers af, hl
CubeCreate::
	xor a
	REPT TAG_BYTES
		ld [hli], a
	ENDR
	ret

; Adds d to the hash, and moves hl to the coordinate at offset \1.
MACRO begin_move
	ld a, [hl]
	add d
	ld [hli], a
	REPT \1 - 1
		inc hl
	ENDR
	ld a, [hl]
ENDM

; The six moves. Those that go forward end the run at the limit.
; @param  hl: The pointer
; @param  e:  Distance
; @param  d:  What that adds to the hash
; @return f:  Going back, carry set if the coordinate went below 0
; @clobbers af, hl
FOR OFFSET, 1, 5, 2
	REDEF AXIS EQUS STRSLICE("XY", OFFSET / 2, OFFSET / 2 + 1)
CubeForward{AXIS}::
	begin_move OFFSET
	add e
	ld [hli], a
	ret nc
	inc [hl]
	ret nz
	jr TooFar

CubeBack{AXIS}::
	begin_move OFFSET
	sub e
	ld [hli], a
	ret nc
	ld a, [hl]
	sbc 0
	ld [hl], a
	ret
ENDR

CubeForwardZ::
	begin_move TAG_BYTES - 1
	add e
	ld [hl], a
	ret nc
	ld hl, .message
	jp RunError
.message
	db "the pointer's z coordinate cannot go past {d:MAX_Z}", 0

CubeBackZ::
	begin_move TAG_BYTES - 1
	sub e
	ld [hl], a
	ret

TooFar:
	ld hl, .message
	jp RunError
.message
	db "the pointer's x and y coordinates cannot go past {d:MAX_COORDINATE}", 0

; Ends the run after a move below 0. The `call` is followed by its place, as for
; RunErrorAt.
FOR INDEX, 3
	REDEF AXIS EQUS STRSLICE("XYZ", INDEX, INDEX + 1)
CubeBelowZero{AXIS}::
	pop de
	ld hl, .message
	jp RunErrorAt
.message
	db "the pointer's ", STRLWR("{AXIS}"), " coordinate cannot go below 0", 0
ENDR

; A counter holds the passes that are left, lowest byte first. A lowest byte of
; 0 stands for 256, which the higher bytes then do not count.
SECTION "BrainCube counters", ROM0
; Sets a counter from a cell. A value too large for it becomes the largest
; count, which takes over fifty years.
; @param  hl: The cell
; @param  de: The counter
; @return f:  Zero set if the cell is 0
; @clobbers a, bc, de, hl
CubeStartCounter::
	call CubeCountBytes
	push de
	ld c, COUNTER_BYTES
.copy
	ld a, b
	and a
	jr z, .store
	dec b
	ld a, [hli]
.store
	ld [de], a
	inc de
	dec c
	jr nz, .copy
	inc b
	xor a
.findExcess
	dec b
	jr z, .fits
	or [hl]
	inc hl
	jr z, .findExcess
	pop hl
	ld a, $FF
	ld bc, COUNTER_BYTES
	call FillBytes
	or $FF
	ret
.fits
	pop hl
	or [hl]
	ret nz
	fallthrough CubeRefillCounter

; Takes 256 passes from the higher bytes of a counter whose lowest is 0.
; @param  hl: The counter
; @return f:  Zero set if it has none left; it is then spoilt
; @clobbers a, hl
CubeRefillCounter::
	REPT COUNTER_BYTES - 1
		inc hl
		ld a, [hl]
		dec [hl]
		and a
		ret nz
	ENDR
	ret
