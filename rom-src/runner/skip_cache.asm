; A cache in front of a skip table in VRAM, for a program that does little but
; skip loops. It takes the memory of the compiled loops. DoOpen handles a hit.
;
; Every 8 slots have an entry, for one of the loops that start there:
;   db its length in pages << 3, exclusive-or (its first slot's low byte | 1)
;   db the low byte of the slot after it

INCLUDE "runner/interpreter.inc"

DEF CACHE_PAGES EQU 8
assert HIGH(SKIP_MEMORY) + CACHE_PAGES < HIGH(SAFE_BOTTOM)
; Loops that share their 8 slots with a later one are at most this long.
DEF SHARING_LENGTH_MOST EQU 6
DEF CACHE_ON EQU %11111100

; Jumps to \2 at a bracket among the \1 slots from hl, with Z set if it is `[`.
; @clobbers af, hl
MACRO find_bracket
	REPT \1
		ld a, [hli]
		cp '['
		jr nc, \2
	ENDR
ENDM

SECTION "Skip cache", ROM0
; Carries out a `[` on zero that the cache does not know. Takes and keeps the
; interpreter's registers, but for hl, which points at its entry.
SkipUncached::
	ld a, [hl]
	and a
	jr z, .lookUp
	; Reading a short loop is quicker than VRAM, and leaves the entry to its owner.
	ld h, d
	ld l, e
	find_bracket SHARING_LENGTH_MOST, .bracket
.lookUp
	push bc
	ld a, d
	and CACHE_ON
	find_cached
	push hl
	ld b, d
	ld c, e
	call LookUpSkip
	pop hl
	ld a, d
	sub b
	add a
	add a
	add a
	set 0, c
	xor c
	ld [hli], a
	ld [hl], e
	pop bc
	jp NextSlot
.inner
	find_bracket SHARING_LENGTH_MOST - 2, .innerBracket
	jr .lookUp
.innerBracket
	jr z, .lookUp
	find_bracket SHARING_LENGTH_MOST - 2, .outerBracket
	jr .lookUp
.outerBracket
	jr z, .lookUp
.bracket
	jr z, .inner
	ld d, h
	ld e, l
	ld h, HIGH(Handlers)
	dispatch

; Starts the interpreter again at the `[` that it is skipping, with the cache on.
; Takes the interpreter's registers, and returns only if there can be no cache.
; @clobbers af
EnableSkipCache::
	ld a, d
	cp SLOTS_PAGE
	ret c
	ld a, CACHE_ON
	ldh [hSkipCacheMask], a
	dec de
	sth_pair hResume, de
	ld h, b
	ld l, c
	jp Interpret

; Empties the cache, if it is on.
; @return h: The first page that it leaves free
; @clobbers af, bc, l
InitSkipCache::
	ld hl, SKIP_MEMORY
	ldh a, [hSkipCacheMask]
	and a
	ret z
	ld bc, CACHE_PAGES << 8
	xor a
	jp FillBytes
