import type { Component } from 'vue'

/** One option of a select, a segmented control or a tab list. */
export interface Choice<T> {
  value: T
  label: string
  icon?: Component
  disabled?: boolean
  /** A tab's tooltip. */
  hint?: string
}

/** One line of a menu. */
export interface MenuItem {
  label: string
  run(): unknown
  icon?: Component
  shortcut?: string
  disabled?: boolean
  /** Starts a new group. */
  separated?: boolean
}

/** One line of a property list. */
export interface Fact {
  label: string
  value: string
}
