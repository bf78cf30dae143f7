import { computed } from 'vue'
import type { ChartColours } from '../../../core/present/diagnostics/chart'
import { themeToken } from '../../ui'

export const chartColours = computed<ChartColours>(() => ({
  text: themeToken('text'),
  muted: themeToken('text-muted'),
  grid: themeToken('border'),
  accent: themeToken('accent'),
  los: themeToken('los'),
  nlos: themeToken('nlos'),
}))
