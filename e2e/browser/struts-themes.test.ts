import axe from 'axe-core';
import { ActionSupport, Bindable } from 'nestjs-actions';
import { expect, it, onTestFinished } from 'vitest';
import { TAGLIBS } from '../jsp/pages.js';
import { describeInChromium } from '../support/chromium.js';
import { inPackage, runApp } from '../support/struts-app.js';

class Choose extends ActionSupport {
  @Bindable(() => [String]) left: string[] = [];
  @Bindable(() => [String]) right: string[] = [];
  @Bindable(() => [String]) order: string[] = [];
  @Bindable(() => [String]) words: string[] = [];
  @Bindable() fruit: string = '';
  @Bindable() country: string = 'fr';
  @Bindable() city: string = 'Nice';
  cities = new Map([
    ['de', ['Bonn', 'Kiel']],
    ['fr', ['Lyon', 'Nice']],
  ]);
  refuse() {
    this.addFieldError('fruit', 'Name a fruit');
    this.addActionError('Nothing was saved');
    return 'input';
  }
}

describeInChromium("Struts' themes", (browser) => {
  async function open(theme: string, fields: string) {
    const { listen } = await runApp(
      {
        'src/struts.xml': inPackage(`
          <action name="edit" class="Choose" method="refuse"><result name="input">/edit.jsp</result></action>
          <action name="save" class="Choose"><result>/saved.jsp</result></action>`),
        'web/edit.jsp': `${TAGLIBS}<!doctype html><html lang="en"><head><title>Choose</title><s:head theme="${theme}"/></head>
          <body><main><h1>Choose</h1><s:actionerror/><s:form action="save" theme="${theme}">${fields}<s:submit/></s:form></main></body></html>`,
        'web/saved.jsp': `${TAGLIBS}<p><s:property value="{left, right, order, words, fruit, city}"/></p>`,
      },
      { classes: { Choose } },
    );
    const page = await browser().newPage();
    onTestFinished(() => page.close());
    await page.goto(`${await listen()}/edit.action`);
    return page;
  }

  it.each(['xhtml', 'css_xhtml'])('%s is accessible', async (theme) => {
    const page = await open(
      theme,
      `<s:textfield name="fruit" label="Fruit" requiredLabel="true" tooltip="Any"/><s:checkbox name="a" label="Agree"/>
       <s:radio name="country" label="Country" list="cities.keySet()"/><s:checkboxlist name="left" label="Also" list="{'a', 'b'}"/>`,
    );
    await page.evaluate(axe.source);
    // The colours are Struts' own.
    const found = await page.evaluate("axe.run({ rules: { 'color-contrast': { enabled: false } } })");
    expect((found as axe.AxeResults).violations.map(({ id, nodes }) => `${id} ${nodes[0]!.html}`)).toEqual(
      [],
    );
    expect(await page.getByRole('radiogroup', { name: 'Country' }).getByRole('radio').count()).toBe(2);
  });

  it('moves, orders, adds and narrows the options of selects, and sends them', async () => {
    const page = await open(
      'xhtml',
      `<s:optiontransferselect name="left" list="{'a', 'b', 'c'}" headerKey="-" headerValue="Choose" doubleName="right" doubleList="{'d'}"
         addToRightOnclick="document.title = save_right.length" allowUpDownOnLeft="false" allowUpDownOnRight="false"/>
       <s:updownselect name="order" list="{'x', 'y', 'z'}" moveUpLabel="Raise"/>
       <s:inputtransferselect name="words" list="{'old'}" leftTitle="Word" addLabel="Append"/>
       <s:combobox name="fruit" label="Fruit" list="{'fig', 'pear'}"/>
       <s:doubleselect name="country" list="cities.keySet()" doubleName="city" doubleList="cities[top]"/>`,
    );
    expect(await page.locator('#save_city').inputValue()).toBe('Nice');
    await page.selectOption('#save_left', 'b');
    await page.getByRole('button', { name: 'Move to the right' }).click();
    expect(await page.title()).toBe('2');
    await page.selectOption('#save_order', 'z');
    await page.getByRole('button', { name: 'Raise' }).click();
    await page.getByRole('textbox', { name: 'Word' }).fill('new');
    await page.getByRole('button', { name: 'Append' }).click();
    await page.getByRole('combobox', { name: 'Fruit' }).selectOption('pear');
    await page.selectOption('#save_country', 'de');
    await page.selectOption('#save_city', 'Kiel');
    await page.getByRole('button', { name: 'Submit' }).click();
    expect(await page.locator('p').textContent()).toBe('[[a, c], [d, b], [x, z, y], [old, new], pear, Kiel]');
  });
});
