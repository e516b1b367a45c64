; A cache in front of a skip table in VRAM, for a program that does little but
; skip loops. It takes the memory of the compiled loops. DoOpen handles a hit.
;
; Every 8 slots have an entry, for one of the loops that start there:
;   db the pages to go on by << 4, exclusive-or its first slot's low byte
;   db the low byte of the slot to go on at
; That slot's bit 3 follows from the entry's place, so a wrong one means "empty".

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
; interpreter's registers, but for hl.
; @param a: As DoOpen leaves it, with bit 7 set if the entry is empty
SkipUncached::
	add a
	jr c, .lookUp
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
	cp CACHED_PAGES_BELOW
	jr nc, .done
	swap a
	xor c
	ld [hli], a
	ld [hl], e
.done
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
	next_slot

; Gives the memory of the compiled loops to the cache.
; @param de: Any slot of the program
; @clobbers af, hl
EnableSkipCache::
	ld a, d
	cp SLOTS_PAGE
	ret c
	ld a, CACHE_ON
	ldh [hSkipCacheMask], a
	push bc
	ld h, HIGH(SKIP_MEMORY)
	call InitSkipCache
	sth_pair hHotCodeStart, hl
	call ForgetHotLoops
	pop bc
	ret

; Empties the cache, if it is on.
; @param  h:  The first free page: with the cache on, that of SKIP_MEMORY
; @return hl: The first page that it leaves free
; @clobbers af
InitSkipCache::
	ld l, 0
	ldh a, [hSkipCacheMask]
	and a
	ret z
.nextEntries
	ld a, l
	cpl
	REPT 8
		ld [hli], a
	ENDR
	ld a, h
	cp HIGH(SKIP_MEMORY) + CACHE_PAGES
	jr c, .nextEntries
	ret
