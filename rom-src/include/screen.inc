; What the screens are drawn with: the font's frames and icons, and the markers.

IF !DEF(SCREEN_INC)
DEF SCREEN_INC EQU 1

INCLUDE "include/system.inc"

; Makes the characters of \2 stand for the tiles from \1 on.
MACRO map_tiles
	FOR INDEX, STRLEN(\2)
		CHARMAP STRSLICE(\2, INDEX, INDEX + 1), \1 + INDEX
	ENDR
ENDM

; With this charmap a screen's source looks like the screen.
DEF ASCII EQUS #""" !"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`abcdefghijklmnopqrstuvwxyz{|}~"""
	map_tiles $20, #ASCII
	map_tiles $01, "╭╮╰╯▏▕▲▼◀▶◆ⒶⒷ"
CHARMAP "⟦S⟧", $0E, $0F ; Select
CHARMAP "⟦START⟧", $10, $11, $12
	map_tiles $13, "✚↵■␣░▸ᗢ↑↓←→" ; The first is the D-pad, and ᗢ is the fox.
	map_tiles TILE_RULE, "─"
CHARMAP "\t", 9
CHARMAP "\n", 10
CHARMAP "\r", 13

; One whole row of a screen.
MACRO row
.row\@
	db \#
	assert @ - .row\@ == SCREEN_COLUMNS, "A row must be as wide as the screen"
ENDM

; Markers are objects behind the text, so that no cursor replaces a tile.
RSRESET
DEF MARKER_Y    RB
DEF MARKER_X    RB
DEF MARKER_TILE RB
DEF MARKER_SIZE RB 0
DEF MARKER_COUNT EQU 3

; The tiles of markers.png.
RSRESET
DEF MARKER_BAR   RB
DEF MARKER_BLOCK RB
DEF MARKER_BOX   RB
DEF MARKER_THUMB RB

; Where an object is when it covers the top left tile.
DEF OBJECT_TOP  EQU 16
DEF OBJECT_LEFT EQU 8

ENDC
