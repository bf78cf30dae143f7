/** It goes with every result of a draft. */
export const UNCALIBRATED =
  'This is an uncalibrated draft, from published formulas and no measurement. It can be off by 10 to 20 dB, or more.'
