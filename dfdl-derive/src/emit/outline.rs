//! The statics from which a root checks the paths that leave their types.

use dfdl_model::constant::Const;
use dfdl_model::plan::name_key;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::generics::Generics;
use super::plans::{derived_type, plan_of};
use crate::model::{Container, Group, Member, rust_name};

/// A path as far as its steps go down by name.
#[derive(PartialEq)]
struct Path<'c> {
    /// How far above `.` it starts. `None` is the document.
    up: Option<usize>,
    steps: Vec<&'c str>,
    expression: &'c str,
}

/// The inherent function through which other types reach this one's outline.
pub fn accessor(generics: &Generics<'_>, body: &TokenStream) -> TokenStream {
    let header = generics.inherent_header();
    quote! {
        #header {
            #[doc(hidden)]
            pub const fn __dfdl_outline() -> &'static __d::Outline { #body }
        }
    }
}

/// Defines `__OUTLINES`, given the constant of each group's plan.
pub fn statics(container: &Container<'_>, plans: &[Const], generics: &Generics<'_>) -> TokenStream {
    let outlines = container.groups.iter().zip(plans).enumerate().map(|(index, (group, plan))| {
        let names: Vec<_> = group.members.iter().map(|member| member.name.local).collect();
        let id = name_key(&format!("{} {index} {}", container.item.input.ident, names.join(" ")));
        let contents = group.members.iter().enumerate().filter_map(|(index, member)| {
            let content = match member.inline.map(Literal::usize_unsuffixed) {
                Some(inline) => quote!(&__OUTLINES[#inline]),
                None if member.storage()?.is_unit() => quote!(&__d::EMPTY_OUTLINE),
                None => derived_type(member, generics).map(|ty| quote!(<#ty>::__dfdl_outline()))?,
            };
            Some(quote!((#index, #content)))
        });
        let (paths, plan) = (outer_paths(container, group, plan), plan_of(index));
        quote!(__d::Outline { id: #id, group: #plan, contents: &[#(#contents),*], paths: &[#paths] })
    });
    let count = plans.len();
    let accessor = accessor(generics, &quote!(&__OUTLINES[0]));
    quote!(static __OUTLINES: [__d::Outline; #count] = [#(#outlines),*]; #accessor)
}

fn outer_paths(container: &Container<'_>, group: &Group<'_>, plan: &Const) -> TokenStream {
    let Const::Struct(_, parts) = plan else {
        return TokenStream::new();
    };
    let mut output = TokenStream::new();
    for (name, part) in parts {
        match part {
            Const::Slice(members) if *name == "members" => {
                for (member, plan) in group.members.iter().zip(members) {
                    output.extend(paths_of(container, group, Some(member), plan));
                }
            }
            _ => output.extend(paths_of(container, group, None, part)),
        }
    }
    output
}

fn paths_of(
    container: &Container<'_>,
    group: &Group<'_>,
    member: Option<&Member<'_>>,
    plan: &Const,
) -> TokenStream {
    let (mut paths, mut output) = (Vec::new(), TokenStream::new());
    collect(plan, "", &mut paths);
    for Path {
        mut up,
        mut steps,
        expression,
    } in paths
    {
        match (member, up) {
            (Some(member), Some(0)) => steps.insert(0, member.name.local),
            (Some(_), Some(levels)) => up = Some(levels - 1),
            _ => {}
        }
        let is_own = |name| {
            group
                .members
                .iter()
                .any(|member| !member.is_group && member.name.local == name)
        };
        if up == Some(0) && steps.len() <= 1 && steps.iter().copied().all(is_own) {
            continue;
        }
        let owner = member.map_or_else(
            || rust_name(&container.item.input.ident),
            |member| member.path(container),
        );
        let subject = format!("a path in `{expression}` on `{owner}`");
        let up = up.map_or_else(|| quote!(__d::None), |levels| quote!(__d::Some(#levels)));
        output
            .extend(quote!(__d::OuterPath { up: #up, steps: &[#(#steps),*], subject: #subject },));
    }
    output
}

/// Finds the paths in a plan, but for those in predicates and length prefixes, which start elsewhere.
fn collect<'c>(plan: &'c Const, mut expression: &'c str, paths: &mut Vec<Path<'c>>) {
    match plan {
        Const::Variant("Term", "Path", parts) => {
            let [(_, Const::Variant(_, _, start)), (_, Const::Slice(steps))] = &parts[..] else {
                return;
            };
            let up = match start[..] {
                [(_, Const::Int(levels))] => Some(levels as usize),
                _ => None,
            };
            let down = steps
                .iter()
                .take_while(|step| !matches!(step, Const::Variant(_, "Parent", _)));
            let names = down.filter_map(|step| match step {
                Const::Variant(_, "Child", parts) => text(&parts.first()?.1),
                _ => None,
            });
            let path = Path {
                up,
                steps: names.collect(),
                expression,
            };
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
        Const::Struct(ty, parts) | Const::Variant(ty, _, parts) => {
            for (name, part) in parts {
                match (*ty, *name) {
                    ("Expression", "text") => expression = text(part).unwrap_or_default(),
                    ("Length", "prefix") => {}
                    _ => collect(part, expression, paths),
                }
            }
        }
        Const::Some(inner) | Const::Ref(inner) => collect(inner, expression, paths),
        Const::Slice(items) | Const::Tuple(items) => items
            .iter()
            .for_each(|item| collect(item, expression, paths)),
        _ => {}
    }
}

fn text(value: &Const) -> Option<&str> {
    match value {
        Const::Str(text) => Some(text),
        _ => None,
    }
}
