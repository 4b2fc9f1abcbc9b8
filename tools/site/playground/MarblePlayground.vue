<script lang="ts">
// These outlast the component, which the site may make anew when a link to this page is clicked.
let lastQuery = '';
const formsLeft = new Map<string, Form>();
const lastDrawings = new Map<string, Outcome['drawing']>();
</script>

<script setup lang="ts">
import { useRouter } from 'vitepress';
import { computed, ref, watch } from 'vue';
import { laneNamesIn } from '../../diagrams/laneNames';
import { catalog, type Field } from './catalog';
import CopyButton from './CopyButton.vue';
import { dialects, type Tests } from './dialects';
import { evaluate, type Outcome } from './evaluate';
import { entryOf, fieldsOf, type Form, formFrom, inputsOf } from './form';
import FormField from './FormField.vue';

const form = ref(formFrom(new URLSearchParams(location.search || lastQuery)));
const entry = computed(() => entryOf(form.value.operator));
const outcome = computed(() => evaluate(form.value));
// While a field is at fault the operator's last good drawing stays, so that the page does not jump as one types.
const drawing = computed(() => outcome.value.drawing ?? lastDrawings.get(form.value.operator));
const dialect = ref<keyof Tests>('TestScheduler');
const address = ref('');

watch(drawing, (shown) => lastDrawings.set(form.value.operator, shown), { immediate: true });
watch(outcome, writeAddress);

// A link to this page changes the address, and may leave the component as it is.
const router = useRouter();
const { pathname } = location;
router.onAfterRouteChange = () => {
  if (location.pathname !== pathname) return;
  if (location.search) form.value = formFrom(new URLSearchParams(location.search));
  else writeAddress();
};
writeAddress();

function writeAddress(): void {
  lastQuery = `?${new URLSearchParams(form.value)}`;
  history.replaceState(history.state, '', lastQuery);
  address.value = location.href;
}

function pick(operator: string): void {
  formsLeft.set(form.value.operator, form.value);
  form.value = formsLeft.get(operator) ?? formFrom(new URLSearchParams({ operator }));
}

/** One column has room for seven characters, and two for nineteen. */
function columnsFor({ choices = [] }: Field): string {
  const longest = Math.max(...choices.map(({ code }) => code.length));
  return longest > 19 ? '1 / -1' : longest > 7 ? 'span 2' : 'auto';
}

function choicesOf({ choices, isOption }: Field): string[] | undefined {
  return choices && [...(isOption ? [''] : []), ...choices.map(({ code }) => code)];
}
</script>

<template>
  <div class="playground">
    <FormField
      is-row
      name="operator"
      :model-value="form.operator"
      :choices="Object.keys(catalog)"
      :fault="outcome.faults.operator"
      @update:model-value="pick"
    />
    <template v-if="entry">
      <FormField
        v-for="(_, name) in inputsOf(entry)"
        :key="name"
        v-model="form[name]"
        is-row
        :name="name"
        :fault="outcome.faults[name]"
        :placeholder="entry.signals?.includes(name) ? 'not set' : ''"
      />
      <div v-if="drawing" class="drawing" :class="{ stale: !outcome.drawing }">
        <DiagramFrame :names="laneNamesIn(drawing.svg)">
          <img :src="`data:image/svg+xml,${encodeURIComponent(drawing.svg)}`" :alt="drawing.alt" />
        </DiagramFrame>
      </div>
      <div class="note">{{ outcome.drawing?.error }}</div>
      <div v-if="entry.hint" class="note">{{ entry.hint }}</div>
      <div class="fields">
        <FormField
          v-for="field in fieldsOf(entry)"
          :key="field.name"
          v-model="form[field.name]"
          :style="{ gridColumn: columnsFor(field) }"
          :name="field.name"
          :label="field.label"
          :choices="choicesOf(field)"
          :fault="outcome.faults[field.name]"
          :placeholder="field.isOption ? 'not set' : ''"
        />
      </div>
      <div class="actions">
        <CopyButton label="Copy link" :text="address" otherwise="Copy it from the address bar" />
        <template v-if="outcome.tests">
          <CopyButton
            label="Copy test"
            :text="outcome.tests[dialect]"
            otherwise="Select it below, and copy it"
          />
          <label v-for="(_, name) in dialects" :key="name">
            <input v-model="dialect" type="radio" name="dialect" :value="name" /> {{ name }}
          </label>
        </template>
      </div>
      <pre v-if="outcome.tests" tabindex="0">{{ outcome.tests[dialect] }}</pre>
    </template>
  </div>
</template>

<style scoped>
.playground {
  padding: 16px;
  border-radius: 12px;
  background: var(--vp-c-bg-soft);
}
.fields {
  display: grid;
  grid-auto-flow: dense;
  grid-template-columns: repeat(auto-fill, minmax(106px, 1fr));
  gap: 4px 8px;
}
.note {
  font-size: 13px;
  line-height: 1.5;
  color: var(--vp-c-text-2);
}
.drawing {
  margin: 8px 0;
}
.stale {
  opacity: 0.35;
}
.actions {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px 12px;
  margin-top: 16px;
  font-size: 14px;
}
.actions input:focus-visible {
  outline: 2px solid var(--vp-c-brand-1);
  outline-offset: 2px;
}
pre {
  margin: 12px 0 0;
  padding: 12px;
  overflow-x: auto;
  border-radius: 8px;
  background: var(--vp-c-bg);
  font: 13px/1.5 var(--vp-font-family-mono);
  font-variant-ligatures: none;
}
@media (max-width: 639px) {
  .playground {
    margin-inline: -24px;
    border-radius: 0;
  }
}
</style>
