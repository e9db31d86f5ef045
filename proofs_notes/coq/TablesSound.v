(** An accepted refutation by tables shows that there is no extension.

    An extension has a layout (LayoutSound.v), which fills the faces with derivations (PlansSound.v). The cases
    lead to a failure whose edges all lie in its face (CasesSound.v), so its graph is drawable there
    (FailuresSound.v). Its tables say that it is not (FaceTablesSound.v). *)
From Coq Require Import NArith List Bool.
From Upe Require Import Problem Lookup Keys Survey Derivations MissingGraph Plans Failures Cases Tables.
From Upe Require Import LayoutSound PlansSound FailuresSound CasesSound FaceTablesSound.
Import ListNotations.

Lemma all_among_sound listed edges : all_among (edge_set listed) edges = true -> incl edges listed.
Proof. unfold all_among. rewrite forallb_forall. now intros All e ?%All%has_number. Qed.

(** The edges of a failure do not all lie in a face along whose schedule it fails. *)
Lemma fails_along_sound S faces share face t f :
  filling S faces share -> nth_error faces (N.to_nat face) = Some t -> fails_along S t f = true ->
  incl (concat (failure_paths f)) (missing_edges S) ->
  ~ forall e, In e (concat (failure_paths f)) -> In (first_site S e) (share face).
Proof.
  intros Filling [Derives Distinct]%(share_is_derived _ _ _ Filling). unfold fails_along.
  destruct (graph_of S _) as [g |] eqn:Graph; [| easy]. intros Fails%check_face_sound Missing Placed.
  apply Fails, (failure_drawable _ _ _ _ _ Graph Derives Distinct). intros e Edge. split; [auto |].
  intros k d s. apply (arcs_in_one_face S t); auto.
Qed.

Lemma fails_in_plane_sound I f : fails_in_plane I f = true -> ~ extendable I.
Proof.
  intros [[[_ Missing%all_among_sound]%andb_prop Faces]%andb_prop Fails]%andb_prop Extendable.
  destruct (extension_has_layout I [] Extendable eq_refl) as [L], (faces_are_filled _ _ L Faces) as [share Filling].
  apply (fails_along_sound _ _ _ 0%N _ _ Filling eq_refl Fails Missing).
  intros e (face & t & At & Placed)%Missing%(edge_has_face _ _ _ Filling).
  rewrite <- (N2Nat.id face) in Placed. now destruct (N.to_nat face) as [| [|]].
Qed.

Lemma exclusion_sound I S faces share names f x :
  extendable I -> filling S faces share -> names_hold S faces share names ->
  exclusion_of I S (edge_set (missing_edges S)) (table_of faces) names f = Some x -> excludes S faces share x.
Proof.
  intros Extendable Filling Names. unfold exclusion_of. destruct (failure_face f) as [face |].
  - rewrite find_table_of. destruct (nth_error faces _) as [t |] eqn:At; [| easy].
    destruct (Strands.map_all _ _) as [components |] eqn:Components; [| easy].
    destruct (all_among _ _) eqn:Missing; [| easy]. destruct (fails_along S t f) eqn:Fails; intros [= <-] Lie.
    apply (fails_along_sound _ _ _ _ _ _ Filling At Fails (all_among_sound _ _ Missing)).
    intros e Edge%(in_map (component_of S names)). rewrite (map_all_spec _ _ _ Components) in Edge.
    apply in_map_iff in Edge as (name & Component & Listed).
    apply (with_its_component _ _ _ _ Names e name); [easy | now apply Lie, in_first_appearances].
  - destruct (fails_in_plane I f) eqn:Fails; [now apply fails_in_plane_sound in Fails | easy].
Qed.

Theorem check_tables_sound : forall I e, check_tables I e = true -> ~ extendable I.
Proof.
  intros I e [[[[Levels Faces]%andb_prop Order%all_among_sound]%andb_prop _]%andb_prop Tree]%andb_prop Extendable.
  destruct (extension_has_layout I _ Extendable Levels) as [L], (faces_are_filled _ _ L Faces) as [share Filling].
  pose proof (components_hold _ _ _ Filling _ Order) as Names.
  destruct (Strands.map_all _ _) as [exclusions |] eqn:Exclusions in Tree; [| easy].
  revert Tree. apply (tree_sound _ _ _ Filling _ Names); [| easy].
  intros x (f & Excludes & _)%(map_all_result _ _ _ _ Exclusions).
  exact (exclusion_sound _ _ _ _ _ _ _ Extendable Filling Names Excludes).
Qed.
