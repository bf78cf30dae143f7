import { expect, test } from 'vitest'
import { flatLawWarnings } from './describe'

const law = (alpha, sigmaDb) => ({ alpha, betaDb: -60, sigmaDb })

test.each([
  ['a survey without its weakest links', law(2, 2.5), law(0.5, 14), /NLOS exponent is 0\.5.*nothing was heard/],
  ['a pile of readings at a floor', law(2, 2.5), law(0.1, 1.5), /exponent is 0\.1.*noise floor/],
  ['a site in the wrong place', law(0.3, 9), law(0.6, 14), /exponent is 0\.3.*site’s position/],
  ['sound laws', law(2, 2.5), law(3.5, 8), /^$/],
])('the warning of a flat law fits %s', (_, los, nlos, text) => {
  expect(flatLawWarnings({ los, nlos }).join()).toMatch(text)
})
