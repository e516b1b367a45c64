; The interpreter's memory, which takes the place of the first generated code:
;   wGeneratedCode  long skips, then the stack
;   SKIP_TABLE      the skip table, if it is not in VRAM
;   hHotCodeStart   compiled loops, up to the tape

INCLUDE "runner/run.inc"

DEF LONG_SKIPS_START EQU $C200
DEF LONG_SKIPS_MOST EQU 120
DEF LOOP_STACK_TOP EQU $C580
DEF SKIP_TABLE EQU $C600
assert LOOP_STACK_TOP - (LONG_SKIPS_START + 2 * LONG_SKIPS_MOST) >= 2 * MAX_NESTING + 128
