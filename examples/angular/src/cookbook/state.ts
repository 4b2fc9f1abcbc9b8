// The NgRx store that two of the recipes read.
import { createAction, createFeatureSelector, createReducer, createSelector, on, props } from '@ngrx/store';

export interface User {
  id: number;
  name: string;
}

type UsersById = Partial<Record<number, User>>;

export const measured = createAction('[Sensor] Measured', props<{ temperature: number }>());
export const userLoaded = createAction('[Users] Loaded', props<{ user: User }>());

export const reducers = {
  temperature: createReducer(
    20,
    on(measured, (_, { temperature }) => temperature),
  ),
  users: createReducer<UsersById>(
    {},
    on(userLoaded, (users, { user }) => ({ ...users, [user.id]: user })),
  ),
};

export const selectTemperature = createFeatureSelector<number>('temperature');
export const selectUser = (id: number) =>
  createSelector(createFeatureSelector<UsersById>('users'), (users) => users[id]);
