import type { Theme } from 'vitepress';
import DefaultTheme from 'vitepress/theme';
import { defineAsyncComponent } from 'vue';
import DiagramFrame from './DiagramFrame.vue';
import './style.css';

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.component('DiagramFrame', DiagramFrame);
    app.component(
      'MarblePlayground',
      defineAsyncComponent(() => import('../../playground/MarblePlayground.vue')),
    );
  },
} satisfies Theme;
