import { faultsOf, type Scenario } from '../../../core/simulate/scenario'
import { SCENARIO_SETTINGS } from '../../../core/simulate/scenario-settings'
import type { Setting } from '../../../core/simulate/settings'

/** A scenario's faults as a list, such as "compass error 5°, body loss 20 dB". Empty if it has none. */
export const faultsText = (scenario: Scenario): string =>
  faultsOf(scenario)
    .map((key) => {
      const setting: Setting = SCENARIO_SETTINGS[key]
      const unit = setting.kind === 'choice' ? '' : setting.unit === '°' ? '°' : `\u00a0${setting.unit}`
      const name = setting.label.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase())
      return `${name} ${String(scenario[key]).replace('-', '−')}${unit}`
    })
    .join(', ')
