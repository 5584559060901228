import { select, type Selection } from 'd3';
import { beanLabel } from '../analyzer/model/bean';
import type { Finding } from '../analyzer/model/finding';
import { formatLocation, type Location } from '../analyzer/model/location';
import { counted, listed } from '../analyzer/model/words';
import { MOST_BEANS } from './compose';
import { isStandalone } from './host';
import { addSection, fillSection, type Section } from './list-section';
import type { Stage } from './scene';
import { SEVERITY_SIGN } from './shapes';

/** The same for a finding before and after an edit that moves its lines. */
export function findingKey({ rule, bean, summary }: Finding): string {
  return `${rule}\n${bean}\n${summary}`;
}

/** The findings, the prediction's caveats and the gaps under the graph. Info findings and gaps start folded. */
export class FindingsList {
  private readonly sections: Record<'warnings' | 'caveats' | 'info' | 'gaps', Section>;

  constructor(
    parent: HTMLElement,
    private readonly onPick: (finding: Finding) => void,
    private readonly onOpen: (location: Location) => void,
  ) {
    const section = (name: string): Section => addSection(parent, name);
    this.sections = {
      warnings: section('warnings').attr('open', ''),
      caveats: section('caveats'),
      info: section('notes'),
      gaps: section('gaps'),
    };
  }

  private placeLink(parent: Selection<HTMLElement, unknown, null, undefined>, location: Location): void {
    parent
      .append(isStandalone() ? 'span' : 'button')
      .attr('class', isStandalone() ? 'file' : 'link')
      .text(formatLocation(location))
      .on('click', () => {
        this.onOpen(location);
      });
  }

  private drawFinding(item: HTMLLIElement, finding: Finding, { graph }: Stage, isPicked: boolean): void {
    const hadFocus = item.contains(document.activeElement);
    const row = select(item).attr('class', `finding ${finding.severity}`).classed('picked', isPicked).text('');
    const button = row
      .append('button')
      .attr('class', 'row')
      .attr('aria-pressed', isPicked)
      .on('click', () => {
        this.onPick(finding);
      });
    const bean = graph.bean(finding.bean);
    button
      .append('span')
      .attr('class', 'sign')
      .attr('role', 'img')
      .attr('aria-label', finding.severity)
      .text(SEVERITY_SIGN[finding.severity]);
    button.append('strong').text(bean ? beanLabel(bean) : '');
    button.append('span').attr('class', 'what').text(finding.summary);
    button.append('span').attr('class', 'rule').text(finding.rule);
    if (isPicked) this.placeLink(row.append<HTMLElement>('p').text(`${finding.message} `), finding.location);
    if (hadFocus) button.node()?.focus();
    if (hadFocus && isPicked) item.scrollIntoView({ block: 'nearest' });
  }

  private drawCaveats({ graph, report }: Stage): void {
    const caveats = report.prediction?.caveats ?? [];
    // A large graph needs the room.
    if (this.sections.caveats.property('hidden')) this.sections.caveats.property('open', report.beans.length <= MOST_BEANS);
    fillSection(this.sections.caveats, `${counted(caveats.length, 'caveat')}: where the prediction may be off`, caveats).each(
      ({ beans, message, location }, index, items) => {
        const text = select(items[index] as HTMLElement)
          .attr('class', 'caveat')
          .text('')
          .append<HTMLElement>('p');
        const names = beans.flatMap((id) => graph.bean(id) ?? []).map(beanLabel);
        if (names.length > 0) text.append('strong').text(`${listed(names)} `);
        text.append('span').text(`${message} `);
        if (location) this.placeLink(text, location);
      },
    );
  }

  draw(stage: Stage, findings: Finding[], picked: string | null): void {
    const { gaps } = stage.report;
    const total = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
    const heading = (['error', 'warning'] as const)
      .flatMap((severity) => (total(severity) > 0 ? counted(total(severity), severity) : []))
      .join(', ');
    const lists = [
      fillSection(
        this.sections.warnings,
        heading,
        findings.filter(({ severity }) => severity !== 'info'),
      ),
      fillSection(
        this.sections.info,
        counted(total('info'), 'note'),
        findings.filter(({ severity }) => severity === 'info'),
      ),
    ];
    for (const list of lists)
      list.each((finding, index, items) => {
        this.drawFinding(items[index] as HTMLLIElement, finding, stage, findingKey(finding) === picked);
      });
    this.drawCaveats(stage);
    fillSection(this.sections.gaps, `${counted(gaps.length, 'gap')}: what the source does not show`, gaps).each(
      ({ message, location }, index, items) => {
        this.placeLink(
          select(items[index] as HTMLElement)
            .text('')
            .append<HTMLElement>('p')
            .text(`${message} `),
          location,
        );
      },
    );
  }
}
