// What a real run says beyond its counts: where it disagrees with the dry run, its contexts, and its tests.
import { select } from 'd3';
import type { ObservedContext, TestCounts } from '../analyzer/model/report';
import { counted, listed } from '../analyzer/model/words';
import { countText } from './cards';
import { addSection, fillSection, type Section } from './list-section';
import type { Stage } from './scene';

const totalOf = ({ instances }: TestCounts | ObservedContext): number =>
  Object.values(instances).reduce((sum, count) => sum + count, 0);

export class RunLists {
  private readonly sections: Record<'surprises' | 'contexts' | 'tests', Section>;

  constructor(
    parent: HTMLElement,
    private readonly onPick: (bean: string) => void,
  ) {
    this.sections = {
      surprises: addSection(parent, 'surprises'),
      contexts: addSection(parent, 'contexts'),
      tests: addSection(parent, 'tests'),
    };
  }

  private drawSurprises(stage: Stage): void {
    const { onPick } = this;
    const surprises = [...stage.disagreements.values()].filter(({ isSurprise }) => isSurprise);
    const heading = `≠ Observed and predicted disagree on ${counted(surprises.length, 'bean')}, beyond what load explains`;
    // A bean built too often matters more than one that no test reached.
    surprises.sort((a, b) => Number(a.observed === 0) - Number(b.observed === 0));
    fillSection(this.sections.surprises, heading, surprises).each(function ({ bean, predicted, observed, message }) {
      const hadFocus = this.contains(document.activeElement);
      const text = select(this).text('').append('p');
      const button = text.append('button').attr('class', 'link').text(stage.nameOf(bean));
      button.on('click', () => {
        onPick(bean);
      });
      text.append('span').text(` ${countText('predicted', predicted)}, ${countText('observed', observed)}. ${message}`);
      if (hadFocus) button.node()?.focus();
    });
  }

  private drawContexts(contexts: ObservedContext[], bean: string | undefined, name: string): void {
    const built = ({ instances }: ObservedContext): number => (bean === undefined ? 0 : (instances[bean] ?? 0));
    // Contexts often share a name.
    const titles = new Map(contexts.map(({ id, name: own }, index) => [id, `#${index + 1} ${own}`]));
    const where = bean === undefined ? '' : `: ${name} was built in ${contexts.filter(built).length || 'none'}`;
    const rows = contexts.toSorted((a, b) => Math.sign(built(b)) - Math.sign(built(a)));
    fillSection(this.sections.contexts, `${counted(contexts.length, 'context')}${where}`, rows).each(function (context) {
      const { id, parent, setUp, tests } = context;
      const text = select(this)
        .classed('built', built(context) > 0)
        .text('')
        .append('p');
      text.append('strong').text(titles.get(id) ?? '');
      if (built(context) > 0)
        text
          .append('span')
          .attr('class', 'tag')
          .text(`${name} ${countText('observed', built(context))}`);
      const facts = [
        parent !== null && `child of ${titles.get(parent) ?? parent}`,
        ...setUp,
        counted(totalOf(context), 'instance'),
      ];
      text.append('span').text(` ${facts.filter(Boolean).join(' · ')}`);
      if (tests.length > 0)
        text
          .append('small')
          .attr('title', listed(tests, 40))
          .text(`${tests.length > 1 ? `Shared by ${counted(tests.length, 'test')}:` : 'Used by'} ${listed(tests, 6)}`);
    });
  }

  private drawTests(tests: TestCounts[], bean: string | undefined, name: string): void {
    const countOf = (test: TestCounts): number => (bean === undefined ? totalOf(test) : (test.instances[bean] ?? 0));
    const rows = tests.map((test) => ({ ...test, count: countOf(test) })).filter(({ count }) => count > 0);
    const named = rows.filter((test) => test.name !== '').length;
    const outside = named < rows.length ? ', and code outside any test,' : '';
    const heading = `${counted(named, 'test')}${outside} built ${bean === undefined ? 'instances' : name}`;
    rows.sort((a, b) => b.count - a.count);
    fillSection(this.sections.tests, heading, rows).each(function ({ name: own, file, count }) {
      const text = select(this).text('').append('p');
      text.append('strong').text(own || 'Outside any test');
      text.append('span').attr('class', 'tag').text(countText('observed', count));
      text
        .append('span')
        .attr('class', 'file')
        .text(` ${file ?? ''}`);
    });
    // It keeps its row whichever bean is picked, so that the graph above does not jump.
    this.sections.tests.property('hidden', tests.length === 0);
  }

  draw(stage: Stage, bean: string | undefined): void {
    const { contexts = [], tests = [] } = stage.status.whatIf ? {} : stage.report;
    const name = stage.nameOf(bean ?? '');
    this.drawSurprises(stage);
    this.drawContexts(contexts, bean, name);
    this.drawTests(tests, bean, name);
  }
}
