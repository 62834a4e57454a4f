/** The ISO 3166-1 alpha-3 codes that do not begin with their country's alpha-2 code. */
const IRREGULAR = `
  AD:AND AE:ARE AG:ATG AM:ARM AO:AGO AQ:ATA AT:AUT AW:ABW AX:ALA BA:BIH BB:BRB BD:BGD BI:BDI BJ:BEN BN:BRN BQ:BES
  BS:BHS BY:BLR BZ:BLZ CD:COD CF:CAF CG:COG CK:COK CL:CHL CN:CHN CV:CPV CW:CUW DK:DNK EE:EST EH:ESH FK:FLK FM:FSM
  FO:FRO GD:GRD GF:GUF GL:GRL GN:GIN GP:GLP GQ:GNQ GS:SGS GW:GNB GY:GUY IE:IRL IL:ISR IQ:IRQ JM:JAM KM:COM KP:PRK
  KR:KOR KY:CYM KZ:KAZ LR:LBR LY:LBY ME:MNE MF:MAF MG:MDG MO:MAC MP:MNP MQ:MTQ MT:MLT MV:MDV MX:MEX MZ:MOZ NU:NIU
  PF:PYF PG:PNG PK:PAK PL:POL PM:SPM PN:PCN PT:PRT PW:PLW PY:PRY RS:SRB SB:SLB SC:SYC SE:SWE SI:SVN SK:SVK SN:SEN
  SR:SUR SV:SLV SZ:SWZ TD:TCD TF:ATF TM:TKM TN:TUN TR:TUR TV:TUV UA:UKR UY:URY WF:WLF YT:MYT`

/** Boards name their country in two letters, and broadcasts in three. */
export function alpha2Of(alpha3: string): string {
  const code = alpha3.toUpperCase()
  const at = code.length === 3 ? IRREGULAR.indexOf(`:${code}`) : -1
  return at < 0 ? code.slice(0, 2) : IRREGULAR.slice(at - 2, at)
}
