/** What a form needs to show one setting. */
interface SettingBase {
  group: string
  label: string
  help: string
  /** Rarely changed: a form folds it away. */
  expert: boolean
}

export interface NumberSetting<Value extends number | null = number | null> extends SettingBase {
  kind: 'number'
  default: Value
  unit: string
  min: number
  max: number
  step: number
  integer: boolean
  /** What an empty field means. Null if the setting can't be left empty. */
  whenEmpty: string | null
}

export interface ChoiceSetting<Value extends string = string> extends SettingBase {
  kind: 'choice'
  default: Value
  options: { value: Value; label: string }[]
}

export type Setting = NumberSetting | ChoiceSetting

type Caption = [label: string, help: string]
type Range = [min: number, max: number, step: number]

interface SettingMakers {
  number(value: number, unit: string, range: Range, ...caption: Caption): NumberSetting<number>
  count(value: number, max: number, ...caption: Caption): NumberSetting<number>
  optional(whenEmpty: string, unit: string, range: Range, ...caption: Caption): NumberSetting
  choice<Value extends string>(options: Record<Value, string>, ...caption: Caption): ChoiceSetting<Value>
}

/** Makers for the settings of one group. A choice's first option is its default. */
export function settingGroup(group: string): SettingMakers {
  const number: SettingMakers['number'] = (value, unit, [min, max, step], label, help) => ({
    ...{ kind: 'number', group, label, help, expert: false },
    ...{ default: value, unit, min, max, step, integer: false, whenEmpty: null },
  })
  return {
    number,
    count: (value, max, ...caption) => ({ ...number(value, '', [1, max, 1], ...caption), integer: true }),
    optional: (whenEmpty, ...rest) => ({ ...number(0, ...rest), default: null, whenEmpty }),
    choice: <Value extends string>(labels: Record<Value, string>, ...[label, help]: Caption) => {
      const options = (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }))
      return { kind: 'choice', group, label, help, expert: false, default: options[0].value, options }
    },
  }
}

export const expert = <Kind extends Setting>(setting: Kind): Kind => ({ ...setting, expert: true })
