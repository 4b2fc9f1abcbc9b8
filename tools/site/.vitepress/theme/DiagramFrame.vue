<!-- A diagram keeps its size, since its text would be too small at the width of a phone. So it may have to scroll. -->
<script setup lang="ts">
import { onMounted, onUnmounted, ref } from 'vue';
import type { LaneName } from '../../../diagrams/laneNames';

defineProps<{ names: LaneName[] }>();
const scroller = ref<HTMLElement>();
const hides = ref({ left: false, right: false });

function measure(): void {
  if (!scroller.value) return;
  const { scrollLeft, scrollWidth, clientWidth } = scroller.value;
  hides.value = { left: scrollLeft > 4, right: scrollWidth - clientWidth - scrollLeft > 4 };
}

let observer: ResizeObserver | undefined;
onMounted(() => {
  observer = new ResizeObserver(measure);
  for (const element of [scroller.value!, scroller.value!.firstElementChild!]) observer.observe(element);
});
onUnmounted(() => observer?.disconnect());
</script>

<template>
  <span class="diagram">
    <span ref="scroller" class="scroller" @scroll="measure"><slot /></span>
    <template v-if="hides.left">
      <span
        v-for="{ name, y } in names"
        :key="y"
        class="name"
        aria-hidden="true"
        :style="{ top: `${y - 17}px` }"
      >
        {{ name }}
      </span>
    </template>
    <span v-if="hides.left || hides.right" class="more" aria-hidden="true">
      {{ hides.right ? 'Scroll for more →' : '← Scroll back' }}
    </span>
  </span>
</template>

<style scoped>
.diagram {
  position: relative;
  display: block;
}
.scroller {
  display: block;
  overflow-x: auto;
}
.scroller :slotted(img) {
  max-width: none;
}
.name {
  position: absolute;
  left: 0;
  padding: 0 8px;
  border: 1px solid var(--vp-c-divider);
  border-radius: 0 6px 6px 0;
  background: var(--vp-c-bg);
  font: 13px/24px var(--vp-font-family-mono);
}
.more {
  display: block;
  font-size: 13px;
  line-height: 20px;
  text-align: right;
  color: var(--vp-c-text-2);
}
</style>
