<script setup lang="ts">
defineProps<{ label: string }>()
</script>

<!-- A scrolling page of cards, two abreast where they fit. A `wide` one takes the whole row. -->
<template>
  <div class="cards" role="region" :aria-label="label" tabindex="0"><slot /></div>
</template>

<style scoped>
.cards {
  --plot-height: clamp(210px, 27vh, 340px);
  position: relative;
  display: grid;
  flex: 1;
  grid-template-columns: repeat(auto-fit, minmax(max(290px, 40%), 1fr));
  grid-auto-rows: max-content;
  gap: 12px;
  min-height: 0;
  padding: 12px;
  overflow-y: auto;
  outline-offset: -2px;
}
.cards > :deep(.card) {
  padding: 10px 12px;
}
.cards > :deep(.wide) {
  grid-column: 1 / -1;
}
.cards > :deep(.pending) {
  display: flex;
  min-height: 240px;
}
.cards :deep(figcaption) {
  min-height: 2.8em;
}
</style>
