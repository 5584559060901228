// Several applications can load the same module. Their graphs become one, in which such a bean stands once.
import type { Bean, Injection } from './model/bean';
import type { Finding, Gap } from './model/finding';
import { formatLocation } from './model/location';
import type { WiredBean, Wiring } from './model/wiring';

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Deleting the field instead would make a slow object of each bean.
const plainBean = ({ traits, ...bean }: WiredBean): Bean => bean;

export class MergedGraph {
  readonly beans = new Map<string, Bean>();
  readonly injections = new Map<string, Injection>();
  readonly findings = new Map<string, Finding>();
  readonly gaps: Gap[] = [];

  /** Returns the ids that the wiring's beans have here, for those that it has a say on. */
  private addBeans({ beans, complete, name }: Wiring): Map<string, string> {
    const ids = new Map<string, string>();
    const added: Bean[] = [];
    for (const wired of beans) {
      const known = this.beans.get(wired.id);
      // What a real application says of a bean stands against a module that was wired by itself.
      if (known && !complete) continue;
      const differs = known && (known.effectiveScope !== wired.effectiveScope || known.scopeVariant !== wired.scopeVariant);
      const id = differs ? `${wired.id}@${name}` : wired.id;
      ids.set(wired.id, id);
      const same = this.beans.get(id);
      if (!same) added.push({ ...plainBean(wired), id });
      else if (wired.condition === null) same.condition = null;
    }
    for (const bean of added)
      this.beans.set(bean.id, { ...bean, scopeCause: bean.scopeCause && (ids.get(bean.scopeCause) ?? bean.scopeCause) });
    return ids;
  }

  /** Returns the ids that the wiring's own beans have here. */
  add(wiring: Wiring, findings: Finding[]): Map<string, string> {
    const ids = this.addBeans(wiring);
    const idOf = (id: string): string => ids.get(id) ?? id;
    for (const { from, to, token, via, point, optional, location, gap } of wiring.injections) {
      if (!ids.has(from)) continue;
      if (gap) this.gaps.push({ message: gap, location });
      const injection = { from: idOf(from), to: to && idOf(to), token, via, point, optional, location };
      this.injections.set(`${injection.from}\0${injection.to}\0${formatLocation(location)}`, injection);
    }
    for (const gap of wiring.gaps) this.gaps.push(gap);
    for (const finding of findings) {
      const key = `${finding.rule}\0${formatLocation(finding.location)}\0${idOf(finding.bean)}`;
      if (ids.has(finding.bean) && !this.findings.has(key))
        this.findings.set(key, { ...finding, bean: idOf(finding.bean), path: finding.path.map(idOf) });
    }
    return ids;
  }
}
