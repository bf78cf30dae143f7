import { usePreferredDark } from '@vueuse/core'
import { computed, ref, watchEffect } from 'vue'

export type ThemeChoice = 'system' | 'light' | 'dark'

export const themeChoice = ref<ThemeChoice>('system')

const systemIsDark = usePreferredDark()
export const isDark = computed(() =>
  themeChoice.value === 'system' ? systemIsDark.value : themeChoice.value === 'dark',
)

// Synchronous, so that whatever redraws on `isDark` reads the new tokens.
watchEffect(() => (document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'), { flush: 'sync' })

/** A token of theme.css, such as `text-muted`, for canvases and charts. Reactive: it follows the theme. */
export function themeToken(name: string): string {
  void isDark.value
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim()
}
