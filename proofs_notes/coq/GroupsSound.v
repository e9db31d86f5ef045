(** The legs of a group are all owed or none is, and if the operands' records route their owed groups then so does the
    pair (Lemmas 14 and 15 of proofs_notes/soundness.md). *)
From Coq Require Import NArith List Bool Permutation Classical.
Require Import Derivations Sweeps Masks LegSets Regions Outlook Ties Groups Sketches RegionsSound SketchesSound Moments
  TiesSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** The corners of [t] are those of [m] and those of [s]. *)
Definition combines (t m s : region) : Prop :=
  forall x l, In l (usable x) -> In x (walk t) <-> In x (walk m) \/ In x (walk s).

Lemma can_use_combines t m s l : combines t m s -> can_use t l <-> can_use m l \/ can_use s l.
Proof.
  intro Both. split; [intros (x & Spot & Usable); apply (Both x l Usable) in Spot as []; [left | right];
    now exists x |].
  intros [(x & ? & Usable) | (x & ? & Usable)]; exists x; rewrite (Both x l Usable); auto.
Qed.

Lemma touches_combines uses t m s l : combines t m s -> touches uses t l <-> touches uses m l \/ touches uses s l.
Proof.
  intro Both. split; [intros (x & Spot & Takes); apply (Both x l (proj1 Takes)) in Spot as []; [left | right];
    now exists x |].
  intros [(x & ? & Takes) | (x & ? & Takes)]; exists x; rewrite (Both x l (proj1 Takes)); auto.
Qed.

Lemma touches_can_use uses t l : touches uses t l -> can_use t l.
Proof. intros (x & ? & ? & _). now exists x. Qed.

Lemma take_group_spec l all : forall c others, take_group l all = Some (c, others) ->
  member l (members c) /\ forall d, In d all <-> c = d \/ In d others.
Proof.
  induction all as [| first all IH]; cbn; intros c others; [easy |]. destruct (contains (members first) l) eqn:?;
    [now intros [= <- <-] |].
  destruct (take_group l all) as [[] |]; intros [= <- <-]. destruct (IH _ _ eq_refl) as [? Same]. split; [easy |].
  intro d. rewrite Same. cbn. tauto.
Qed.

Lemma in_remainder apart source c d : In d (remainder apart source c) ->
  d = {| members := without (members c) apart; loose := loose c; sources := [source (name c)] |}.
Proof. unfold remainder. destruct (without _ _); [easy | now intros [<- | []]]. Qed.

Lemma remainder_has apart source c l : member l (members c) -> ~ member l apart ->
  exists d, In d (remainder apart source c) /\ member l (members d).
Proof.
  intros Member Stays. pose proof (proj2 (member_without _ _ _) (conj Member Stays)) as Left. unfold remainder.
  destruct (without _ _); [now apply member_nothing in Left | eexists; split; [now left | easy]].
Qed.

Lemma is_routed_spec main more source :
  is_routed main more source = true <-> (exists n, In n (fst source) /\ In n main) \/
    (exists n, In n (snd source) /\ In n more).
Proof. unfold is_routed. rewrite <- orb_lazy_alt, orb_true_iff, !existsb_exists. now setoid_rewrite among_spec. Qed.

Section Groups.
  Variables (g : graph) (uses : N -> list leg) (face : region) (n : N).
  Hypothesis Normal : normal g uses face n.
  Let index := index_of g (walk face) n.
  Let moment := moment g uses face.
  Let owed := owed uses.
  Let agree := agree uses.
  Let touches := touches uses.

  (** The legs of a group are seen, and they agree. *)
  Definition is_uniform (t c : region) (P : list N) (d : group) : Prop :=
    forall l, member l (members d) -> can_use t l /\ forall l', member l' (members d) -> agree t c P (loose d) l l'.

  (** Every live leg is in a group, and the legs of a group agree. *)
  Record true_groups (t c : region) (P : list N) (now : grouping) : Prop := {
    seen_spec : forall l, member l (seen now) <-> can_use t l;
    live_in_group : forall l, can_use t l -> can_use c l -> exists d, In d (groups now) /\ member l (members d);
    groups_uniform : forall d, In d (groups now) -> is_uniform t c P d
  }.

  (** Every group with an owed leg is among [names]. *)
  Definition routes_owed (t c : region) (P : list N) (now : grouping) (names : list N) : Prop :=
    forall d l, In d (groups now) -> member l (members d) -> owed t c P l -> In (name d) names.

  (** The operands route [main] and [more], and that covers the closing legs and the owed groups. *)
  Definition sources_routed (t c : region) (P : list N) (now : grouping) (main more : list N) : Prop :=
    (forall source, In source (closing now) -> is_routed main more source = true) /\
    forall d l source, In d (groups now) -> member l (members d) -> owed t c P l -> In source (sources d) ->
    is_routed main more source = true.

  (** Then the pair is not [unrouted], and it routes the owed groups. *)
  Lemma route_sound t c P now main more :
    sources_routed t c P now main more -> exists names, route now main more = Some names /\ routes_owed t c P now names.
  Proof.
    intros [Closing Owed]. unfold route. rewrite (proj2 (forallb_forall _ _) Closing). eexists. split; [easy |].
    intros d l Group Member Owes. apply (in_map fst _ (name d, sources d)), filter_In.
    split; [now apply (in_map (fun c => (name c, sources c))) | apply forallb_forall; eauto].
  Qed.

  Section Step.
    Variables (f : facing) (t c : region) (R : list N) (gate : list arc).
    Hypothesis Now : moment f t c R gate.
    Let w := view_of f t c.

    Lemma seen_is_drawn l : can_use t l -> Sketches.touches uses face l.
    Proof.
      intros (x & ? & ?). apply (legs_are_drawn Normal), (usable_legs_exist Normal (x := x)); [| easy].
      apply (sits_spots _ (proj1 Now)). auto.
    Qed.

    Lemma seen_in_or_out l : can_use t l -> touches t l \/ touches c l.
    Proof. intro. now apply (in_or_out Now), seen_is_drawn. Qed.

    Lemma owed_is_in l : can_use t l -> owed t c R l -> touches t l.
    Proof. intros ?%seen_in_or_out []. destruct (classic (In (owner l) R)); tauto. Qed.

    Lemma unowed_is_out l : can_use t l -> ~ owed t c R l -> touches c l.
    Proof. intros ?%seen_in_or_out Free. apply NNPP. intro. apply Free. split; tauto. Qed.

    (** An earlier region [m], with the outside [cm], in which two legs have the curves that they have in [t]. *)
    Lemma agree_later m cm P loose l l' :
      agree m cm P loose l l' -> incl P R -> can_use t l -> can_use t l' ->
      (forall j, j = l \/ j = l' -> (touches t j <-> touches m j) /\ (touches c j <-> touches cm j)) ->
      (loose = true -> forall j, touches m j -> ~ In (owner j) P -> leg_facing j = f) -> agree t c R loose l l'.
    Proof.
      intros (Owner & Owed & Out) More Seen%seen_in_or_out Seen'%seen_in_or_out Same Back.
      destruct (Same l) as [Inner Outer], (Same l') as [Inner' Outer']; auto. unfold Moments.owed in Owed.
      fold touches in Owed, Out.
      rewrite <- Inner, <- Outer, <- Inner', <- Outer', <- Owner in *. split; [easy |]. split; [| easy].
      unfold Moments.owed. fold touches. rewrite <- Owner.
      specialize (More (owner l)). destruct (classic (In (owner l) P)) as [Early | Late];
        [clear - Early More Owed; tauto |].
      destruct (classic (In (owner l) R)) as [Placed | Absent]; [| clear - Late Absent Owed; tauto].
      destruct loose; [| clear - Placed Out; tauto].
      (* The vertex has just been placed. If its legs are in, they are back legs and so no longer out. *)
      assert (Closed : forall j, j = l \/ j = l' -> touches t j -> ~ touches c j).
      { intros j Either Touches%(Same j Either) [_ Front]%(out_and_placed Now); [| destruct Either; congruence].
        apply (turn_differs (f := f)). rewrite <- Front. apply Back; try easy. destruct Either; congruence. }
      pose proof (Closed l (or_introl eq_refl)) as One. pose proof (Closed l' (or_intror eq_refl)) as Other.
      clear - Late Placed Owed One Other Seen Seen'. tauto.
    Qed.

    (** From one moment of a place step to the next. *)
    Lemma groups_later P earlier now : moment f t c P earlier -> incl P R -> true_groups t c P now ->
      true_groups t c R now /\ forall names, routes_owed t c P now names -> routes_owed t c R now names.
    Proof.
      intros Before More [Seen Live Uniform]. split.
      - split; try easy. intros d Group l Member. destruct (Uniform d Group l Member) as [? Agree]. split; [easy |].
        intros l' Member'.
        apply (@agree_later t c P); auto; [now apply (Uniform d) | easy |]. intros _ j ? ?.
        now apply (in_and_unplaced Before).
      - intros names Routes d l Group Member Owes. apply (Routes d l Group Member).
        split; [intro; now apply Owes, More | intro; apply owed_is_in; [now apply (Uniform d) | easy]].
    Qed.

    (** What both ways to make the groups have in common. *)
    Lemma with_singles_sound apart source old seen main more :
      (forall l, member l seen <-> can_use t l) ->
      (forall l, can_use t l -> can_use c l -> In l apart \/ exists d, In d old /\ member l (members d)) ->
      (forall l, In l apart -> can_use t l /\ (owed t c R l -> is_routed main more (source l) = true)) ->
      (forall d, In d old -> is_uniform t c R d /\
                 forall l from, member l (members d) -> owed t c R l -> In from (sources d) ->
                 is_routed main more from = true) ->
      true_groups t c R (with_singles index w apart source old seen) /\
      sources_routed t c R (with_singles index w apart source old seen) main more.
    Proof.
      intros Seen Live Apart Old.
      pose proof (fun l => is_closed_sound Normal (f := f) (t := t) (c := c) (l := l) (proj1 Now)) as Closed.
      split; split; cbn [groups closing Groups.seen with_singles]; try easy.
      - intros l Inner Outer. destruct (Live l Inner Outer) as [| (d & ? & ?)]; [| eauto using in_or_app].
        eexists. split; [apply in_or_app; left; apply in_map_iff; exists l; split; [easy |] | now apply member_single].
        apply filter_In. split; [easy |]. apply negb_true_iff, not_true_is_false. now intros ?%Closed.
      - intros d [(j & <- & [? _]%filter_In)%in_map_iff |]%in_app_or; [| now apply Old].
        intros l ->%member_single. split; [now apply Apart | now intros l' ->%member_single].
      - intros from (l & <- & [[Inner Routed]%Apart Outer%Closed]%filter_In)%in_map_iff. apply Routed, NNPP.
        now intros ?%(unowed_is_out Inner)%touches_can_use.
      - intros d l from [(j & <- & [? _]%filter_In)%in_map_iff |]%in_app_or; [| now apply Old].
        intros ->%member_single ? [<- | []]. now apply Apart.
    Qed.

    Lemma corner_groups_sound x : t = CornerStep x ->
      true_groups t c R (corner_groups index w x) /\
      sources_routed t c R (corner_groups index w x) (map leg_number (uses (position x))) [].
    Proof.
      intro Corner. assert (Usable : forall l, can_use t l <-> In l (usable x)).
      { rewrite Corner. split; [now intros (? & [<- | []] & ?) | exists x; cbn; auto]. }
      apply with_singles_sound; try easy.
      - intro. now rewrite member_set_of_legs.
      - intros l ?%Usable. auto.
      - intros l Seen%Usable. split; [easy |]. intros Touches%(owed_is_in Seen). rewrite Corner in Touches.
        destruct Touches as (? & [<- | []] & _ & ?).
        apply is_routed_spec. left. exists (leg_number l). cbn. auto using in_map.
    Qed.

    (** What a step knows of an operand that faces [way], of which one record routes [names]. *)
    Definition true_operand (way : facing) (m cm : region) (P : list N) (old : grouping) (names : list N) : Prop :=
      true_groups m cm P old /\ routes_owed m cm P old names /\ forall l, touches m l -> ~ In (owner l) P ->
      leg_facing l = way.

    (** A group that an operand hands on, without the legs that have a corner in the other operand [s]. *)
    Lemma remainder_sound way m cm s P old names apart source d rest :
      true_operand way m cm P old names -> combines t m s -> combines cm c s -> incl P R -> In d (groups old) ->
      (forall l, member l (members d) -> ~ member l apart -> ~ can_use s l /\ (loose d = true -> way = f)) ->
      In rest (remainder apart source d) ->
      is_uniform t c R rest /\ forall l, member l (members rest) -> owed t c R l -> sources rest = [source (name d)] /\
      In (name d) names.
    Proof.
      intros ([_ _ Uniform] & Routes & Back) Inner Outer More Group Stays ->%in_remainder. unfold is_uniform.
      cbn [members loose sources].
      setoid_rewrite member_without. specialize (Uniform d Group).
      assert (Facts : forall l, member l (members d) /\ ~ member l apart -> can_use t l /\
        (touches t l <-> touches m l) /\ (touches c l <-> touches cm l)).
      { intros l [Member Kept]. destruct (Stays l Member Kept) as [Elsewhere _], (Uniform l Member) as [Seen _].
        pose proof (@touches_can_use uses s l) as Used. unfold touches.
        rewrite (can_use_combines _ Inner), (touches_combines _ _ Inner), (touches_combines _ _ Outer).
        clear - Elsewhere Seen Used. tauto. }
      split; intros l Member; destruct (Facts l Member) as (Seen & SameIn & SameOut).
      - split; [easy |]. intros l' Member'. apply (@agree_later m cm P); try easy; try (now apply Facts);
          [now apply Uniform | |].
        + intros j [-> | ->]; now apply Facts.
        + intros <-%(Stays l); easy.
      - intro Owes. split; [easy |]. apply (Routes d l); try easy. split; intro; [| now apply SameIn, owed_is_in].
        fold touches. rewrite <- SameOut. now apply Owes, More.
    Qed.

    (** Lemmas 14 and 15, for the groups before the ties. *)
    Lemma regroup_sound is_cut way m s cm cs P Q main more names names' :
      true_operand f m cm P main names -> true_operand way s cs Q more names' -> (is_cut = false -> way = f) ->
      combines t m s -> combines cm c s -> combines cs c m -> Permutation R (P ++ Q) ->
      true_groups t c R (regroup index w is_cut main more) /\
      sources_routed t c R (regroup index w is_cut main more) names names'.
    Proof.
      intros Main More Way Inner OutsideMain OutsideMore Same. unfold regroup. set (apart := either_of _).
      pose proof Main as ([SeenMain LiveMain UniformMain] & RoutesMain & _).
      pose proof More as ([SeenMore LiveMore UniformMore] & RoutesMore & _).
      pose proof (fun l => can_use_combines l Inner) as Seen.
      assert (InMain : forall l, can_use m l -> can_use c l \/ can_use s l -> exists d, In d (groups main) /\
        member l (members d)).
      { intros l ? ?%(can_use_combines _ OutsideMain). auto. }
      assert (InMore : forall l, can_use s l -> can_use c l \/ can_use m l -> exists d, In d (groups more) /\
        member l (members d)).
      { intros l ? ?%(can_use_combines _ OutsideMore). auto. }
      assert (Apart : forall l, member l apart <-> exists d, In d (groups more) /\ member l (members d) /\
        (is_cut && loose d = true \/ can_use m l)).
      { intro l. unfold apart. rewrite member_either_of. split; intros (d & ? & Member); exists d; (split; [easy |]);
          revert Member; fold (is_cut && loose d);
          destruct (is_cut && loose d); rewrite ?member_both, ?SeenMain; intuition easy. }
      apply with_singles_sound.
      - intro. now rewrite member_either, SeenMain, SeenMore, Seen.
      - intros l Either%Seen Outer. rewrite in_members_of. destruct (classic (member l apart)) as [| Stays];
          [now left | right].
        destruct Either as [(d & ? & Member)%InMain | (d & ? & Member)%InMore]; auto;
          eapply remainder_has in Member as (rest & ? & ?); eauto; exists rest; rewrite in_app_iff, !in_flat_map; eauto.
      - (* Lemma 15: a leg that is owed is in for some operand, and owed there. *)
        intros l (d & Group & Member & _)%in_members_of%Apart. destruct (UniformMore d Group l Member) as [InSide _].
        assert (Usable : can_use t l) by (apply Seen; auto). split; [easy |]. intro Owes.
        assert (touches m l /\ owed m cm P l \/ owed s cs Q l) as [[Touches%touches_can_use Owed] | Owed].
        { pose proof (owed_is_in Usable Owes) as Touches. apply (touches_combines _ _ Inner) in Touches.
          destruct (distinct_parts Same (proj1 (moment_distinct Now))) as (_ & _ & Disjoint).
          specialize (Disjoint (owner l)).
          destruct Owes as [NotOut _]. rewrite Same, in_app_iff in NotOut. unfold owed, Moments.owed, touches.
          rewrite (touches_combines _ _ OutsideMain), (touches_combines _ _ OutsideMore).
          clear - Touches Disjoint NotOut.
          destruct (classic (In (owner l) P)), (classic (In (owner l) Q)), (classic (Sketches.touches uses s l)),
            (classic (Sketches.touches uses m l)); tauto. }
        + destruct (InMain l) as (d' & ? & ?); auto. apply is_routed_spec. left. exists (name d').
          split; [now apply in_map, filter_In | eauto].
        + apply is_routed_spec. right. exists (name d). split; [now apply in_map, filter_In | eauto].
      - assert (incl P R /\ incl Q R) as [] by (split; intros v ?; rewrite Same; auto using in_or_app).
        intros rest [(d & Group & Rest)%in_flat_map | (d & Group & Rest)%in_flat_map]%in_app_or;
          [eapply (remainder_sound (s := s) Main) in Rest as [? Routed]
          | eapply (remainder_sound (s := m) More) in Rest as [? Routed]]; try easy.
        1, 3: split; [easy |]; intros l from Member Owes; destruct (Routed l Member Owes) as [-> ?]; intros [<- | []];
          apply is_routed_spec; cbn; eauto.
        + intros l Member Stays. split; [| easy]. destruct (UniformMain d Group l Member) as [? _].
          intros (d' & ? & ?)%InMore; [| auto]. apply Stays, Apart. eauto.
        + intros x l Usable. rewrite (Inner x l Usable). tauto.
        + intros l Member Stays. rewrite Apart in Stays. split; [intro; apply Stays; eauto |]. intro Loose. apply Way.
          destruct is_cut; [destruct Stays; eauto | easy].
    Qed.

    (** Ties keep the groups true. *)
    Lemma tie_sound rule e e' all tied closing seen main more : tie index w rule e e' all = Some tied ->
      true_groups t c R (Build_grouping all closing seen) /\
      sources_routed t c R (Build_grouping all closing seen) main more ->
      true_groups t c R (Build_grouping tied closing seen) /\
      sources_routed t c R (Build_grouping tied closing seen) main more.
    Proof.
      unfold tie. destruct (take_group e all) as [[d others] |] eqn:First; [| easy].
      destruct (take_group e' others) as [[d' rest] |] eqn:Second; [| easy].
      destruct (tie_holds _ _ _ _ _) eqn:Holds; intros [= <-] [[Seen Live Uniform] [Closing Sources]].
      cbn [groups Groups.seen Groups.closing] in *.
      apply take_group_spec in First as [E All], Second as [E' Others]. setoid_rewrite Others in All.
      assert (In d all /\ In d' all) as [D D'] by (rewrite !All; auto).
      apply (tie_holds_sound Normal Now) in Holds;
        [| apply seen_is_drawn, (Uniform d D e E) | apply seen_is_drawn, (Uniform d' D' e' E')].
      set (is_loose := loose d || loose d' || makes_loose w rule e).
      assert (WithFirst : forall l, member l (either (members d) (members d')) -> can_use t l /\
        agree t c R is_loose l e).
      { unfold is_loose. intros l [Member | Member]%member_either;
          [destruct (Uniform d D l Member) as [? Agree]; specialize (Agree e E) | destruct (Uniform d' D' l Member)
            as [? Agree]; specialize (Agree e' E')];
          (split; [easy |]); destruct Agree as (? & Owed & Out), Holds as (? & Owed' & Out'); (split; [congruence |]);
          rewrite !orb_false_iff; clear - Owed Out Owed' Out'; tauto. }
      split; split; cbn [groups Groups.seen Groups.closing]; try easy.
      - intros l Inner Outer. destruct (Live l Inner Outer) as (d0 & [<- | [<- |]]%All & ?); [| | exists d0; cbn; auto];
          eexists; (split; [now left |]); apply member_either; auto.
      - intros d0 [<- |]; [| apply Uniform, All; auto]. intros l (? & ? & Owed & Out)%WithFirst. split; [easy |].
        intros l' (_ & ? & Owed' & Out')%WithFirst. split; [congruence |]. clear - Owed Out Owed' Out'. cbn [loose].
        tauto.
      - intros d0 l from [<- |]; [| apply Sources, All; auto].
        intros (_ & _ & Owed & _)%WithFirst Owes%Owed [|]%in_app_or.
        + apply (Sources d' e'); try easy. now apply Holds.
        + now apply (Sources d e).
    Qed.

    Lemma tie_all_sound leg_numbered wanted closing seen main more tied :
      forall all, tie_all index w leg_numbered wanted all = Some tied ->
      true_groups t c R (Build_grouping all closing seen) /\
      sources_routed t c R (Build_grouping all closing seen) main more ->
      true_groups t c R (Build_grouping tied closing seen) /\
      sources_routed t c R (Build_grouping tied closing seen) main more.
    Proof.
      induction wanted as [| [[rule i] j] wanted IH]; cbn [tie_all]; intro all; [now intros [= <-] |].
      destruct (leg_numbered i), (leg_numbered j); try easy. destruct (tie _ _ _ _ _ all) eqn:Tie; [| easy].
      eauto using tie_sound.
    Qed.
  End Step.
End Groups.
