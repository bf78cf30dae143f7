<script setup lang="ts">
import { ImageDown } from '@lucide/vue'
import type { Credit } from '../../../core/world/credit'
import { api } from '../../api'
import { UiButton } from '../../ui'
import { useSaving } from '../common/saving'
import type { ColourKey } from './colour-key'
import type { ECharts } from './echarts'
import { pictureOf } from './picture'

const {
  chart = undefined,
  title,
  keys = [],
  credits = [],
} = defineProps<{ chart?: ECharts; title: string; keys?: ColourKey[]; credits?: Credit[] }>()

const { save } = useSaving('Saving the picture')

const saveImage = (shown: ECharts): Promise<void> =>
  save(async (call) =>
    api.exports.content(
      { name: title, extension: '.png', content: await pictureOf(shown, { title, keys, credits }) },
      call,
    ),
  )
</script>

<template>
  <UiButton
    variant="ghost"
    small
    :icon="ImageDown"
    :label="`Save as image: ${title}`"
    :disabled="!chart"
    @click="chart && saveImage(chart)"
  />
</template>
