<script setup lang="ts">
import { ref, watch } from 'vue';

const props = defineProps<{ label: string; text: string; otherwise: string }>();
const outcome = ref('');
watch(
  () => props.text,
  () => (outcome.value = ''),
);

async function copy(): Promise<void> {
  try {
    await navigator.clipboard.writeText(props.text);
    outcome.value = 'Copied';
  } catch {
    outcome.value = props.otherwise;
  }
}
</script>

<template>
  <button type="button" @click="copy">{{ outcome || label }}</button>
</template>

<style scoped>
button {
  padding: 4px 16px;
  border-radius: 16px;
  background: var(--vp-button-brand-bg);
  color: var(--vp-button-brand-text);
  font-size: 14px;
  font-weight: 600;
}
</style>
