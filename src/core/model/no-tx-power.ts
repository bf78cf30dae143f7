const ASSUMED = 'No transmit power was given, so 0 dBm was used: '

/** A fit's warning, by what its survey's files held. */
export const NO_TX_POWER = {
  fromGain: `${ASSUMED}predicted gain is right, and RSRP is off by a constant.`,
  fromPower: `${ASSUMED}predicted RSRP is right, and gain is off by a constant.`,
}
