/**
 * What the buttons of the tags that are built round a select do in the browser. It listens while events go
 * down, so a button's own `onclick` runs afterwards. Applications' scripts call the two global functions.
 */
export const SELECT_SCRIPT = `(() => {
  if (window.strutsSelects) return;
  window.strutsSelects = true;
  const items = (list) => [...list.options].filter(({ value }) => value !== '' && value !== list.dataset.headerKey);
  const chosen = (list) => items(list).filter(({ selected }) => selected);
  const selectAll = (list) => {
    const all = new Set(items(list));
    if (list.multiple) for (const option of list.options) option.selected = all.has(option);
  };
  const move = (options, to) => options.forEach((option) => { to.append(option); option.selected = false; });
  const shift = (list, isUp) => {
    const all = isUp ? items(list) : items(list).reverse();
    all.forEach((option, at) => {
      const other = all[at - 1];
      if (!option.selected || !other || other.selected) return;
      other[isUp ? 'before' : 'after'](option);
      [all[at - 1], all[at]] = [option, other];
    });
  };
  const commands = {
    addToLeft: ([left, right]) => move(chosen(right), left),
    addToRight: ([left, right]) => move(chosen(left), right),
    addAllToLeft: ([left, right]) => move(items(right), left),
    addAllToRight: ([left, right]) => move(items(left), right),
    selectAll: (lists) => lists.forEach(selectAll),
    up: (lists) => shift(lists[0], true),
    down: (lists) => shift(lists[0], false),
    rightUp: (lists) => shift(lists[1], true),
    rightDown: (lists) => shift(lists[1], false),
    add: ([list], box) => { if (box.value !== '') list.append(new Option(box.value, box.value)); box.value = ''; },
    remove: ([list]) => chosen(list).forEach((option) => option.remove()),
    removeAll: ([list]) => items(list).forEach((option) => option.remove()),
  };
  addEventListener('click', ({ target }) => {
    const group = target.dataset?.command && target.closest('[data-selects]');
    if (group) commands[target.dataset.command]([...group.querySelectorAll('select')], group.querySelector('[type=text]'));
  }, true);
  addEventListener('submit', ({ target }) => target.querySelectorAll('[data-selects=transfer] select').forEach(selectAll), true);
  addEventListener('change', ({ target }) => {
    const group = target.closest?.('[data-selects]');
    const [first, second] = group?.querySelectorAll('select') ?? [];
    if (target !== first) return;
    if (group.dataset.selects === 'combo' && chosen(first).length > 0) group.querySelector('input').value = first.value;
    if (group.dataset.selects === 'double') second.innerHTML = group.querySelectorAll('template')[first.selectedIndex].innerHTML;
  }, true);
  window.selectAllOptions ??= (list) => [...list.options].forEach((option) => (option.selected = true));
  window.selectAllOptionsExceptSome ??= (list, by, pattern) => {
    for (const option of list.options) option.selected = !pattern || !new RegExp(pattern).test(by === 'key' ? option.value : option.text);
  };
})();`;
