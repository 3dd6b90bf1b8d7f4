import { listModules } from './module.ts';
import { accentModule } from './modules/accent/module.ts';
import { activityModule } from './modules/activity/module.ts';
import { axesModule } from './modules/axes.ts';
import { columnsModule } from './modules/columns/module.ts';
import { energyModule } from './modules/energy/module.ts';
import { groupsModule } from './modules/groups/module.ts';
import { hitsModule } from './modules/hits/module.ts';
import { inputsModule } from './modules/inputs/module.ts';
import { kinematicsModule } from './modules/kinematics.ts';
import { lagModule } from './modules/lag/module.ts';
import { levelModule } from './modules/level.ts';
import { musicModule } from './modules/music/module.ts';
import { orientationModule } from './modules/orientation/module.ts';
import { rolesModule } from './modules/roles.ts';
import { sharpnessModule } from './modules/sharpness.ts';
import { showModule } from './modules/show.ts';
import { signalsModule } from './modules/signals/module.ts';
import { stylesModule } from './modules/styles/module.ts';
import { tempoModule } from './modules/tempo/module.ts';

/**
 * Every feature module, in the order in which they run. Each comes after the modules that it needs. The catalogue, the
 * layout and the config's `features` are made from this list. Add a new module at the end.
 */
export const MODULES = listModules(
  axesModule,
  columnsModule,
  activityModule,
  levelModule,
  hitsModule,
  orientationModule,
  signalsModule,
  stylesModule,
  rolesModule,
  lagModule,
  groupsModule,
  tempoModule,
  inputsModule,
  musicModule,
  showModule,
  energyModule,
  kinematicsModule,
  accentModule,
  sharpnessModule,
);
