use super::FILES;
use crate::support::{Project, is_installed};

/// With the lines that the manual gives, which are taken from its page.
#[test]
fn neovim_shows_a_mistake_fixes_it_and_gets_the_forms() {
    if !is_installed("nvim") {
        return;
    }
    let page = include_str!("../../../docs/editor.md");
    let settings = page.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let project = Project::new(
        &[&FILES[..], &[("init.lua", settings), ("session.lua", include_str!("session.lua"))]]
            .concat(),
    );
    let shown = project.shell(
        "PATH=$(dirname \"$0\"):$PATH XDG_STATE_HOME=$PWD XDG_DATA_HOME=$PWD \
         nvim --headless -n -i NONE -u init.lua stems/nouns.lexc -c 'luafile session.lua' -c 'cquit' </dev/null",
    );
    insta::assert_snapshot!(shown);
}
