import { ImportQuestion } from '../question'
import { type Columns, nameOfColumn } from './detect'
import { asUnit } from './field'
import { type PowerColumns, technologyOfPower } from './power'

const everyValue = (columns: Columns, { field }: PowerColumns): string =>
  `Every value of "${nameOfColumn(columns.table, field.column)}" in ${columns.table.name}`

/** The question for a file whose powers all have the sign that no measurement has. `largest` is their largest size. */
export function signQuestion(columns: Columns, power: PowerColumns, largest: number): ImportQuestion {
  const { role, field } = power
  const subject = everyValue(columns, power)
  if (role === 'rsrp_dbm' || role === 'rsrp_beams') {
    const technology = technologyOfPower(columns, field.column)
    const indexes = technology === 'lte' ? ['lte-index'] : ['index', 'lte-index']
    const cause =
      largest < 1 ? 'it may be in linear units' : 'the minus sign may be lost, or they may be report indexes'
    return new ImportQuestion(
      `${subject} is positive, which no RSRP in dBm is. That is ambiguous: ${cause}.`,
      (largest < 1 ? ['mw', 'w'] : ['negated', ...indexes]).map((unit) => asUnit(unit, role)),
    )
  }
  if (role === 'gain_db' && largest < 1)
    return new ImportQuestion(`${subject} is between 0 and 1, which no gain in dB is.`, [asUnit('linear', role)])
  const [sign, other, label] =
    role === 'gain_db' ? ['positive', 'path_loss_db', 'a path loss'] : ['negative', 'gain_db', 'a gain']
  return new ImportQuestion(`${subject} is ${sign}, so it may be ${label}.`, [
    columns.asRoles(label, { [role]: null, [other]: field.column }),
  ])
}

/** The question for powers such as −853, as some modems report them. `typical` is one of them. */
export const scaleQuestion = (columns: Columns, power: PowerColumns, typical: number): ImportQuestion =>
  new ImportQuestion(`${everyValue(columns, power)} is far too low for dBm, such as ${typical}.`, [
    asUnit(typical < -2000 ? 'dbm/100' : 'dbm/10', power.role),
  ])
