<script setup lang="ts">
defineProps<{
  name: string;
  label?: string;
  choices?: string[];
  fault?: string;
  placeholder?: string;
  isRow?: boolean;
}>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <div class="field" :class="{ row: isRow }">
    <label :for="`field-${name}`">{{ label ?? name }}</label>
    <select
      v-if="choices"
      :id="`field-${name}`"
      v-model="text"
      :aria-invalid="!!fault"
      :aria-describedby="`fault-${name}`"
    >
      <option v-for="choice in choices" :key="choice" :value="choice">{{ choice || 'not set' }}</option>
    </select>
    <input
      v-else
      :id="`field-${name}`"
      v-model="text"
      :placeholder="placeholder"
      :aria-invalid="!!fault"
      :aria-describedby="`fault-${name}`"
      autocapitalize="off"
      autocomplete="off"
      spellcheck="false"
    />
    <div :id="`fault-${name}`" class="fault" role="alert">{{ fault }}</div>
  </div>
</template>

<style scoped>
.row {
  display: grid;
  grid-template-columns: 68px 1fr;
  align-items: center;
  margin-bottom: 4px;
}
.row .fault {
  grid-column: 2;
}
label {
  display: block;
  font-size: 13px;
  font-weight: 600;
  color: var(--vp-c-text-2);
}
input,
select {
  width: 100%;
  height: 34px;
  padding: 0 10px;
  border: 1px solid var(--vp-c-border);
  border-radius: 6px;
  background: var(--vp-c-bg);
  font: 15px var(--vp-font-family-mono);
  font-variant-ligatures: none;
  text-overflow: ellipsis;
  appearance: auto;
}
input:focus-visible,
select:focus-visible {
  outline: 2px solid var(--vp-c-brand-1);
}
[aria-invalid='true'] {
  border-color: var(--vp-c-danger-1);
}
.fault {
  font-size: 13px;
  line-height: 1.5;
  overflow-wrap: anywhere;
  color: var(--vp-c-danger-1);
}
</style>
