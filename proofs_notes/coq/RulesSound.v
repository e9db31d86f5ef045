(** Every extension puts all items in one strict total order, in which the facts hold, and in which the denials
    of a cycle or a split do not all hold. Items with the same value are ordered by their keys, so no vertex
    has to be moved to break a tie. *)
From Coq Require Import Zcompare NArith QArith Qreals Reals Lra Lia List Bool.
Require Import Problem Lookup Keys Strands Positions StrandsSound Meeting Rules.
Import ListNotations.
Open Scope R_scope.

Lemma succ_pos_injective m n : N.succ_pos m = N.succ_pos n -> m = n.
Proof. intro Same. now rewrite <- (N.pos_pred_succ m), Same, N.pos_pred_succ. Qed.

Lemma node_key_injective m n : node_key m = node_key n -> m = n.
Proof.
  destruct m, n; intros [= Same]; [| apply pair_key_injective in Same as []]; f_equal; now apply succ_pos_injective.
Qed.

Lemma item_key_injective a b : item_key a = item_key b -> a = b.
Proof.
  destruct a as [[p d] | m | i], b as [[q e] | n | j]; intros [= Same]; f_equal.
  - now apply pair_key_injective in Same as [-> ->%integer_key_injective].
  - now apply node_key_injective.
  - now apply succ_pos_injective.
Qed.

Lemma same_item_equal a b : same_item a b = true -> a = b.
Proof. now intros ?%Pos.eqb_eq%item_key_injective. Qed.

(** What a comparison says of two reals. *)
Definition compares (side : comparison) (r s : R) := match side with Lt => r < s | Eq => r = s | Gt => s < r end.

Lemma compare_rationals_sound p q : compares (compare_rationals p q) (Q2R p) (Q2R q).
Proof.
  replace (compare_rationals p q) with (Qcompare p q).
  - destruct (Qcompare_spec p q); simpl; auto using Qeq_eqR, Qlt_Rlt.
  - unfold compare_rationals, Qcompare. destruct (Pos.eqb_spec (Qden p) (Qden q)) as [-> |]; [| easy].
    now rewrite <- Zmult_compare_compat_r.
Qed.

Lemma less_sound p q : less p q = true -> Q2R p < Q2R q.
Proof. unfold less. pose proof (compare_rationals_sound p q). now destruct (compare_rationals p q). Qed.

Lemma level_sound p q : level p q = true -> snd (real p) = snd (real q).
Proof. unfold level. pose proof (compare_rationals_sound (snd p) (snd q)). now destruct (compare_rationals _ _). Qed.

Lemma side_of_line_sound f p a b : on_line f (real a) (real b) -> snd (real a) < snd (real p) < snd (real b) ->
  compares (side_of_line p a b) (fst (real p)) (f (snd (real p))).
Proof.
  unfold side_of_line, on_line. simpl. intros Line Between.
  pose proof (compare_rationals_sound ((fst p - fst a) * (snd b - snd a)) ((fst b - fst a) * (snd p - snd a))) as Side.
  rewrite !Q2R_mult, !Q2R_minus, <- Line in Side by lra. destruct (compare_rationals _ _); simpl in *; nra.
Qed.

Section Orders.
  Variables (I : instance) (D : drawing) (listed : list strand) (f : nat -> R -> R) (rank : nat -> R).
  Hypotheses (Ext : extension I D) (Checked : meet_only_at_ends listed = true) (Ranked : ranked I D listed f rank).

  Let S := scene_of I.
  Let strands := table_of listed.
  Let rising := set_of_keys (rising_keys S listed).
  Notation position := (position I D).
  Notation spans := (spans I D).

  Definition value (a : item) : R :=
    match a with Level h => Q2R h | Free n => snd (position n) | Strand c => rank (N.to_nat c) end.

  Definition before (a b : item) := value a < value b \/ value a = value b /\ (item_key a < item_key b)%positive.
  Definition is_true_claim (c : claim) := before (fst c) (snd c).

  Lemma before_irreflexive a : ~ before a a.
  Proof. intros [| []]; lra || lia. Qed.

  Lemma before_transitive a b c : before a b -> before b c -> before a c.
  Proof. intros [| []] [| []]; try (left; lra). right. split; lra || lia. Qed.

  Lemma before_total a b : same_item a b = false -> before a b \/ before b a.
  Proof.
    intros Other%Pos.eqb_neq. unfold before.
    destruct (Rtotal_order (value a) (value b)) as [| [|]],
             (Pos.lt_total (item_key a) (item_key b)) as [| [|]]; auto; easy.
  Qed.

  Lemma before_weakly a b : before a b -> value a <= value b.
  Proof. intros [| []]; lra. Qed.

  Lemma height_value n : value (height S n) = snd (position n).
  Proof. unfold height. destruct (spot S n) eqn:Spot; [now rewrite (position_drawn _ _ Ext _ _ Spot) | easy]. Qed.

  (** * Facts *)

  Lemma end_is_on c g n : traces I D c g -> In n (ends c) ->
    spans c (snd (position n)) /\ g (snd (position n)) = fst (position n).
  Proof.
    intros G End. split; [| now apply G]. pose proof (upward _ _ _ _ G).
    unfold Meeting.spans, bottom, top in *. destruct End as [<- | [<- | []]]; lra.
  Qed.

  Lemma drawn_end_is_on c g p : traces I D c g -> In p (drawn_ends S c) ->
    spans c (snd (real p)) /\ g (snd (real p)) = fst (real p).
  Proof.
    intros G (n & End & Spot)%in_flat_map. destruct (spot S n) eqn:Drawn; [destruct Spot as [-> | []] | easy].
    rewrite <- (position_drawn _ _ Ext _ _ Drawn). now apply end_is_on.
  Qed.

  Lemma sides_of_point_sound d g p side : traces I D d g -> In side (sides_of_point S d p) ->
    spans d (snd (real p)) /\ compares side (fst (real p)) (g (snd (real p))).
  Proof.
    intros G [(q & <- & [End ->%level_sound]%filter_In)%in_map_iff | Side]%in_app_iff.
    - destruct (drawn_end_is_on _ _ _ G End) as [Spans ->]. split; [easy | apply compare_rationals_sound].
    - pose proof (shape _ _ _ _ G) as Line. unfold Meeting.spans, bottom, top.
      destruct (spot S (source d)) as [a |] eqn:A, (spot S (target d)) as [b |] eqn:B, (straight d); try easy.
      destruct (less (snd a) (snd p)) eqn:Over, (less (snd p) (snd b)) eqn:Under; try easy. destruct Side as [<- | []].
      apply less_sound in Over, Under. rewrite (position_drawn _ _ Ext _ _ A), (position_drawn _ _ Ext _ _ B) in *.
      split; [simpl; lra | now apply side_of_line_sound].
  Qed.

  Lemma sides_sound i j c d side : nth_error listed i = Some c -> nth_error listed j = Some d ->
    In side (sides S c d) -> exists h, spans c h /\ spans d h /\ compares side (f i h) (f j h).
  Proof.
    intros C%(traced _ _ _ _ _ Ranked) D'%(traced _ _ _ _ _ Ranked) (p & End & Side)%in_flat_map.
    exists (snd (real p)). destruct (drawn_end_is_on _ _ _ C End) as [? ->].
    now destruct (sides_of_point_sound _ _ _ _ D' Side).
  Qed.

  Lemma known_left_sound i j c d : nth_error listed i = Some c -> nth_error listed j = Some d ->
    known_left S c d = true -> rank i < rank j.
  Proof.
    intros C D' [([] & Side & ?)%existsb_exists | ([] & Side & ?)%existsb_exists]%orb_prop; try easy.
    - destruct (sides_sound _ _ _ _ _ C D' Side) as (h & ? & ? & ?). now apply (in_order _ _ _ _ _ Ranked i j c d h).
    - destruct (sides_sound _ _ _ _ _ D' C Side) as (h & ? & ? & ?). now apply (in_order _ _ _ _ _ Ranked i j c d h).
  Qed.

  Lemma rising_sound a b : has_key rising (claim_key (a, b)) = true -> value a < value b.
  Proof.
    intros (c & Key & [[i C]%In_nth_error Path]%filter_In)%has_set_of_keys%in_map_iff.
    apply pair_key_injective in Key as [A%item_key_injective B%item_key_injective]. simpl in A, B. subst a b.
    rewrite !height_value. pose proof (shape _ _ _ _ (traced _ _ _ _ _ Ranked _ _ C)). now destruct (straight c).
  Qed.

  Theorem fact_sound a b : is_fact S strands rising a b = true -> before a b.
  Proof.
    intro Fact. left. destruct a as [g | | i], b as [h | | j]; try now apply rising_sound.
    - apply orb_prop in Fact as [|]; [now apply less_sound | now apply rising_sound].
    - simpl in Fact. unfold strands in Fact. rewrite !find_table_of in Fact.
      destruct (nth_error listed (N.to_nat i)) eqn:C, (nth_error listed (N.to_nat j)) eqn:D'; try easy.
      now apply (known_left_sound _ _ _ _ C D').
  Qed.

  (** * Cycles *)

  Lemma leads_to_sound start a b : leads_to S strands rising a b = true -> before start a -> before start b.
  Proof. intros [->%same_item_equal | Fact%fact_sound]%orb_prop; eauto using before_transitive. Qed.

  Lemma chain_sound start claims goal : Forall is_true_claim claims ->
    forall a, is_chain S strands rising a claims goal = true -> before start a -> before start goal.
  Proof.
    induction 1 as [| [first second] rest Holds _ IH]; intro a; [apply leads_to_sound |].
    intros [Leads Chain]%andb_prop Start. apply (IH _ Chain), (before_transitive _ first); [| easy].
    now apply (leads_to_sound _ a).
  Qed.

  Theorem cycle_rule_sound denials : is_cycle S strands rising denials = true -> ~ Forall is_true_claim denials.
  Proof.
    intros Cycle All. destruct All as [| [first second] rest Holds Rest]; [easy |].
    now apply (before_irreflexive first), (chain_sound first rest first Rest second).
  Qed.

  (** * Splits *)

  Lemma given_sound denials a b :
    Forall is_true_claim denials -> is_given S strands rising denials a b = true -> before a b.
  Proof.
    intros All [([c d] & Member & Same)%existsb_exists | Fact]%orb_prop; [| now apply fact_sound].
    apply andb_prop in Same as [A%same_item_equal B%same_item_equal]. simpl in A, B. subst.
    rewrite Forall_forall in All. apply (All _ Member).
  Qed.

  (** A strand that passes the height of [v] has [v] strictly on one side, and with it the strands that end there. *)
  Lemma passes_beside i j k c g d v :
    nth_error listed i = Some c -> nth_error listed j = Some g -> nth_error listed k = Some d ->
    In v (ends c) -> In v (ends d) ->
    before (height S (source g)) (height S v) -> before (height S v) (height S (target g)) ->
    rank j < rank i \/ rank k < rank j.
  Proof.
    intros C G D' EndC EndD Over Under. pose proof (traced _ _ _ _ _ Ranked) as Traced.
    destruct (end_is_on _ _ _ (Traced _ _ C) EndC) as [SpansC OnC].
    destruct (end_is_on _ _ _ (Traced _ _ D') EndD) as [SpansD OnD].
    assert (SpansG : spans g (snd (position v))).
    { apply before_weakly in Over, Under. now rewrite !height_value in Over, Under. }
    destruct (Rtotal_order (f j (snd (position v))) (fst (position v))) as [Left | [On | Right]].
    - left. apply (in_order _ _ _ _ _ Ranked j i g c _ G C SpansG SpansC). lra.
    - destruct (end_on_strand I D listed Ext Checked c g (f i) (f j) v) as [<- | [<- | []]];
        eauto using nth_error_In; [apply before_irreflexive in Over | apply before_irreflexive in Under]; easy.
    - right. apply (in_order _ _ _ _ _ Ranked k j d g _ D' G SpansD SpansG). lra.
  Qed.

  Theorem split_rule_sound denials : is_split S strands rising denials = true -> ~ Forall is_true_claim denials.
  Proof.
    intros Split All. pose proof (fun a b => given_sound denials a b All) as Given.
    destruct All as [| [[| | i] [| | j]] ? First [| [[| | j'] [| | k]] rest Second _]]; try easy.
    unfold is_split, strands in Split. rewrite !find_table_of in Split.
    destruct (nth_error listed (N.to_nat i)) as [c |] eqn:C, (nth_error listed (N.to_nat j)) as [g |] eqn:G,
             (nth_error listed (N.to_nat k)) as [d |] eqn:D'; try easy.
    apply andb_prop in Split as [<-%N.eqb_eq (v & EndC & Splits)%existsb_exists].
    apply andb_prop in Splits as [[EndD Over%Given]%andb_prop Under%Given].
    apply existsb_exists in EndD as (? & EndD & <-%Pos.eqb_eq%node_key_injective).
    apply before_weakly in First, Second. simpl in First, Second.
    destruct (passes_beside _ _ _ _ _ _ _ C G D' EndC EndD Over Under); lra.
  Qed.

  Theorem rules_sound denials : cannot_all_hold S strands rising denials = true -> ~ Forall is_true_claim denials.
  Proof. intros [|]%orb_prop; [now apply cycle_rule_sound | now apply split_rule_sound]. Qed.
End Orders.
