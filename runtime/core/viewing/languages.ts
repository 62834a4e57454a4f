/** The twenty languages that have two codes in ISO 639-2: bibliographic, then terminological. Both are broadcast. */
const TERMINOLOGICAL = new Map(
  'alb:sqi arm:hye baq:eus bur:mya chi:zho cze:ces dut:nld fre:fra geo:kat ger:deu gre:ell ice:isl mac:mkd mao:mri may:msa per:fas rum:ron slo:slk tib:bod wel:cym'
    .split(' ')
    .map((pair) => [pair.slice(0, 3), pair.slice(4)]),
)

export function isSameLanguage(a: string, b: string): boolean {
  return (TERMINOLOGICAL.get(a) ?? a) === (TERMINOLOGICAL.get(b) ?? b)
}
